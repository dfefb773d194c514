//! A LaTeX document that needs only pdfTeX and the packages of a basic installation.

use super::grid::{Fitted, GAP, Grid};
use super::{Block, wrap};

/// Characters of small typewriter type across the page.
const PAGE: usize = 100;
/// A grid up to this long is a `tabular`, which can be pasted into a slide.
const LINES_ON_A_PAGE: usize = 45;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[a4paper,margin=18mm]{geometry}
\usepackage{amssymb,graphicx,longtable}
\setlength{\parindent}{0pt}
\setlength{\tabcolsep}{4.5pt}
\setlength{\LTleft}{0pt}
\setlength{\LTpre}{0pt}
\raggedbottom
\raggedright
\begin{document}
";

/// The characters beyond ASCII that grammars and reports use, and their names in mathematics.
const MATHEMATICS: &str = "→rightarrow •bullet …ldots ←leftarrow ↔leftrightarrow ⇒Rightarrow ⇔Leftrightarrow \
    ↑uparrow ↓downarrow ∨lor ∧land ¬lnot ×times ÷div ±pm ·cdot ∘circ ∗ast ≤leq ≥geq ≠neq ≡equiv ≈approx ∈in ∉notin \
    ∪cup ∩cap ⊂subset ⊆subseteq ∅emptyset ∀forall ∃exists ⊢vdash ⊣dashv ⊥bot ⊤top ⊕oplus ⊗otimes ⟨langle ⟩rangle \
    ′prime ∞infty √surd αalpha βbeta γgamma δdelta εvarepsilon ϵepsilon ζzeta ηeta θtheta ιiota κkappa λlambda μmu νnu \
    ξxi πpi ρrho σsigma τtau υupsilon φvarphi χchi ψpsi ωomega ΓGamma ΔDelta ΘTheta ΛLambda ΞXi ΠPi ΣSigma ΦPhi ΨPsi \
    ΩOmega";

pub(super) fn render(blocks: &[Block]) -> String {
    let mut latex = String::from(PREAMBLE);
    for block in blocks {
        latex += &match block {
            Block::Title(title) => format!("\n{{\\LARGE {}\\par}}\\medskip\n", escape(&printable(title))),
            Block::Heading(heading) => format!("\n\\section*{{{heading}}}\n"),
            Block::Subheading(heading) => format!("\n\\subsubsection*{{{}}}\n", prose(heading)),
            Block::Paragraph(words) => format!("\n{}\n", prose(words)),
            Block::Grid(grid) => spelt_out(grid).fit(PAGE).iter().map(table).collect(),
        };
    }
    latex + "\n\\end{document}\n"
}

/// The widths of columns have to be those of what is printed.
fn spelt_out(grid: &Grid) -> Grid {
    let row = |cells: &Vec<String>| cells.iter().map(|cell| printable(cell)).collect();
    Grid { header: row(&grid.header), rows: grid.rows.iter().map(row).collect(), first_goto: grid.first_goto }
}

/// Puts `⟨U+65E5⟩` for each character that the basic fonts lack.
fn printable(text: &str) -> String {
    let mut printable = String::new();
    for c in text.chars() {
        match c {
            ' '..='~' => printable.push(c),
            _ if is_accented(c) || in_mathematics(c).is_some() => printable.push(c),
            _ => printable += &format!("⟨U+{:04X}⟩", c as u32),
        }
    }
    printable
}

fn is_accented(c: char) -> bool {
    ('À'..='ÿ').contains(&c) && !"ÐÞðþ×÷".contains(c)
}

fn in_mathematics(c: char) -> Option<&'static str> {
    MATHEMATICS.split(' ').find_map(|entry| entry.strip_prefix(c))
}

fn prose(words: &str) -> String {
    wrap(&printable(words), PAGE).into_iter().map(escape).collect::<Vec<_>>().join("\n")
}

fn table(grid: &Fitted<'_>) -> String {
    let line = |cells: &Vec<&str>| cells.iter().map(|cell| escape(cell)).collect::<Vec<_>>().join(" & ") + " \\\\\n";
    let (mut columns, mut groups) = ("l".repeat(grid.widths.len()), String::new());
    if let Some(first_goto) = grid.first_goto {
        columns = "r".into();
        for (title, span) in [("ACTION", first_goto - 1), ("GOTO", grid.widths.len() - first_goto)] {
            if span > 0 {
                columns += &format!("|{}", "c".repeat(span));
                groups += &format!(" & \\multicolumn{{{span}}}{{c|}}{{{title}}}");
            }
        }
        columns.push('|');
        groups += " \\\\\n";
    }
    let (header, body) = (line(&grid.lines[0]), grid.lines[1..].iter().map(line).collect::<String>());
    let head = format!("{groups}{header}\\hline\n");
    let table = if grid.lines.len() <= LINES_ON_A_PAGE {
        let tabular = format!("\\begin{{tabular}}{{{columns}}}\n{head}{body}\\end{{tabular}}");
        // A word that is longer than its column cannot wrap.
        let longest =
            |column: usize| grid.lines.iter().map(|line| line[column].chars().count() + GAP).max().unwrap_or(0);
        match (0..grid.widths.len()).map(longest).sum::<usize>() > PAGE + GAP {
            true => format!("\\resizebox{{\\textwidth}}{{!}}{{{tabular}}}"),
            false => tabular,
        }
    } else {
        // An unseen first row sets the widths, for which longtable would need a second run.
        // An arrow is wider than a letter.
        let slack = usize::from(grid.first_goto.is_none());
        let widths: Vec<_> =
            grid.widths.iter().map(|width| format!("\\hspace{{{}\\fontdimen2\\font}}", width + slack)).collect();
        let widths = widths.join(" & ");
        format!("\\begin{{longtable}}{{{columns}}}\n{widths} \\kill\n{head}\\endhead\n{body}\\end{{longtable}}")
    };
    format!("\n\\smallskip{{\\small\\ttfamily\n{table}}}\n")
}

fn escape(text: &str) -> String {
    // TeX cannot measure a line of some metres.
    const LONGEST: usize = 400;

    let mut escaped = String::new();
    for c in text.chars().take(LONGEST).chain(text.chars().nth(LONGEST).map(|_| '…')) {
        match c {
            '&' | '%' | '#' => escaped.extend(['\\', c]),
            // After `\\` the first two would be options, and the last would join its neighbour in a dash.
            '[' | '*' | '-' => escaped.extend(['{', c, '}']),
            // The typewriter is the one basic font that has all of these.
            '\\' | '$' | '{' | '}' | '_' | '^' | '~' | '<' | '>' | '|' | '"' => escaped += &typewriter(c as u32),
            '\'' => escaped += &typewriter(13),
            '`' => escaped += &typewriter(18),
            ' '..='~' => escaped.push(c),
            _ => match in_mathematics(c) {
                Some(name) => escaped += &format!("$\\{name}$"),
                None => escaped.push(c),
            },
        }
    }
    escaped
}

fn typewriter(code: u32) -> String {
    format!("\\texttt{{\\symbol{{{code}}}}}")
}
