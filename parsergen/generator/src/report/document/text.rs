//! Aligned columns.

use super::grid::{Fitted, GAP, width};
use super::{Block, visible, wrap};

const PAGE: usize = 120;
const INDENT: &str = "  ";

pub(super) fn render(blocks: &[Block]) -> String {
    let mut text = String::new();
    let mut is_under_subheading = false;
    for block in blocks {
        if !text.is_empty() && !is_under_subheading {
            text.push('\n');
        }
        match block {
            Block::Title(title) => text += &format!("{}\n{}\n", visible(title), "=".repeat(width(title))),
            Block::Heading(heading) => text += &format!("{heading}\n{}\n", "-".repeat(heading.len())),
            Block::Subheading(words) | Block::Paragraph(words) => {
                wrap(&visible(words), PAGE).iter().for_each(|line| text.extend([line, "\n"]));
            }
            Block::Grid(grid) => {
                for (index, band) in grid.fit(PAGE - INDENT.len()).iter().enumerate() {
                    text += if index > 0 { "\n" } else { "" };
                    write_grid(&mut text, band);
                }
            }
        }
        is_under_subheading = matches!(block, Block::Subheading(_));
    }
    text
}

fn write_grid(text: &mut String, grid: &Fitted<'_>) {
    let spaces = " ".repeat(grid.widths.iter().max().unwrap_or(&0) + GAP);
    for line in &grid.lines {
        *text += INDENT;
        for (column, cell) in line.iter().enumerate() {
            if grid.first_goto.is_some_and(|first_goto| column == 1 || column == first_goto) {
                *text += "| ";
            }
            *text += &visible(cell);
            if column + 1 < line.len() {
                *text += &spaces[..grid.widths[column].saturating_sub(width(cell)) + GAP];
            }
        }
        text.truncate(text.trim_ascii_end().len());
        text.push('\n');
    }
}
