//! Markdown, with the tables of GitHub's dialect.

use super::{Block, Grid, visible};

pub(super) fn render(blocks: &[Block]) -> String {
    let rendered = blocks.iter().map(|block| match block {
        Block::Title(title) => format!("# {}\n", escape(title)),
        Block::Heading(heading) => format!("## {heading}\n"),
        Block::Subheading(heading) => format!("### {}\n", escape(heading).replace('#', "\\#")),
        Block::Paragraph(words) => escape(words) + "\n",
        Block::Grid(grid) => table(grid),
    });
    rendered.collect::<Vec<_>>().join("\n")
}

fn table(grid: &Grid) -> String {
    let line = |row: &Vec<String>| format!("| {} |\n", row.iter().map(|it| escape(it)).collect::<Vec<_>>().join(" | "));
    let mut table = line(&grid.header) + &"|---".repeat(grid.header.len()) + "|\n";
    table.extend(grid.rows.iter().map(line));
    table
}

fn escape(text: &str) -> String {
    let mut escaped = String::new();
    for c in visible(text).chars() {
        match c {
            '<' => escaped += "&lt;",
            '>' => escaped += "&gt;",
            '&' => escaped += "&amp;",
            '\\' | '`' | '*' | '_' | '[' | ']' | '|' | '~' | '$' => escaped.extend(['\\', c]),
            _ => escaped.push(c),
        }
    }
    escaped
}
