//! CSV, quoted as RFC 4180 has it. Only the grids are written, with an empty line between two.

use super::{Block, visible};

pub(super) fn render(blocks: &[Block]) -> String {
    let mut csv = String::new();
    for block in blocks {
        let Block::Grid(grid) = block else { continue };
        csv += if csv.is_empty() { "" } else { "\n" };
        for row in [&grid.header].into_iter().chain(&grid.rows) {
            for cell in row {
                write_cell(&mut csv, cell);
                csv.push(',');
            }
            csv.pop();
            csv.push('\n');
        }
    }
    // A part that could not be made has only its excuse.
    if let (true, Some(Block::Paragraph(excuse))) = (csv.is_empty(), blocks.last()) {
        write_cell(&mut csv, excuse);
        csv.push('\n');
    }
    csv
}

fn write_cell(csv: &mut String, cell: &str) {
    if cell.is_empty() {
        return;
    }
    let cell = visible(cell);
    // A spreadsheet would take these for the start of a formula.
    let guard = if cell.trim_start().starts_with(['=', '+', '-', '@']) { "'" } else { "" };
    // In many locales a spreadsheet splits at semicolons.
    if cell.contains([',', '"', ';']) {
        csv.extend(["\"", guard, &cell.replace('"', "\"\""), "\""]);
    } else {
        csv.extend([guard, &cell]);
    }
}
