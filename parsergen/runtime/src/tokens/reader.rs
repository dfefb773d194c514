//! The seam between tokens and parsing: the next token, given a place in the input and a parser that wants it.

use std::cmp::Ordering;

use super::indentation::{Block, Blocks, Indentation};
use super::supply::{Found, Lookahead, Supply};
use crate::tables::{END, Layout, Lines, Tables, Terminator};
use crate::text::{Span, has_line_end};

/// A place in the input, with all that the tokens before it have left to remember. Keep one to go back to it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Cursor {
    /// As the supply counts.
    pub place: u32,
    /// The stack of indented blocks.
    block: u32,
    /// How many pairs of `%except` are open.
    brackets: u32,
    /// Whether a token has come since the last line end of the layout.
    is_in_line: bool,
    /// Whether the last token was a `DEDENT`, after which a line cannot be indented more.
    has_dedented: bool,
    /// Whether the last token lets a line end stand for a terminator.
    may_terminate: bool,
    /// Whether recovery has dealt with any line end before the next token.
    is_settled: bool,
}

impl Cursor {
    /// Remembers what a token means for the line ends after it.
    #[inline(always)]
    pub fn past(self, lines: &Lines<'_>, kind: usize) -> Cursor {
        let Some(role) = lines.roles.get(kind) else { return self };
        Cursor {
            brackets: self.brackets.saturating_add_signed(role.nesting.into()),
            is_in_line: lines.layout.is_some_and(|layout| !layout.has(kind)),
            has_dedented: lines.layout.is_some_and(|layout| kind == layout.dedent),
            may_terminate: role.ends_statement,
            ..self
        }
    }

    /// The cursor at another place, as past some tokens that recovery drops.
    #[inline]
    pub fn skip_to(self, place: u32) -> Cursor {
        Cursor { place, is_settled: self.is_settled && place == self.place, ..self }
    }

    /// The same cursor, for a supply that counts places in another way.
    pub fn with_place(self, place: u32) -> Cursor {
        Cursor { place, ..self }
    }

    /// The cursor for which a line end before the next token stands for nothing more.
    pub fn settled(self) -> Cursor {
        Cursor { is_settled: true, ..self }
    }
}

/// What the parser is to read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Read {
    pub kind: usize,
    /// Its column of ACTION.
    pub column: usize,
    /// An implied token starts at the next token and ends at the previous one, so that it adds nothing to a node's span.
    pub span: Span,
    /// Whether a line end, indentation or a bracket stands for it. Indentation that fits no block is an invalid one.
    pub is_implied: bool,
    /// The cursor after it.
    pub after: Cursor,
}

impl Read {
    #[inline(always)]
    fn found(found: Found, column: usize, cursor: Cursor) -> Read {
        let Found { kind, span, .. } = found;
        let after = Cursor { place: found.next, is_settled: false, ..cursor };
        Read { kind, column, span, is_implied: false, after }
    }

    /// A token that the text does not have.
    #[inline]
    pub fn unwritten(kind: usize, span: Span, after: Cursor) -> Read {
        Read { kind, column: kind, span, is_implied: true, after }
    }
}

pub(crate) struct Reader<'r, S> {
    pub supply: S,
    tables: &'r Tables<'r>,
    /// Absent if the input is a list of terminal names, which spells out every token.
    text: Option<&'r str>,
    pub blocks: Blocks,
}

impl<'r, S: Supply> Reader<'r, S> {
    pub fn new(tables: &'r Tables<'r>, supply: S, text: Option<&'r str>) -> Self {
        Reader { supply, tables, text, blocks: Blocks::default() }
    }

    pub fn start(&self) -> Cursor {
        Cursor { place: self.supply.start(), ..Cursor::default() }
    }

    pub fn minds_lines(&self) -> bool {
        self.tables.lines.is_some() && self.text.is_some()
    }

    #[inline(always)]
    pub fn read(&mut self, cursor: Cursor, parser: &mut impl Lookahead) -> Read {
        let found = self.supply.token_at(cursor.place, parser);
        self.read_found(cursor, found, parser)
    }

    /// The same, given the supply's token.
    #[inline(always)]
    pub fn read_found(&mut self, cursor: Cursor, found: Found, parser: &mut impl Lookahead) -> Read {
        let (Some(lines), Some(text)) = (&self.tables.lines, self.text) else {
            return Read::found(found, self.meaning(found.kind, parser, |kind| kind), cursor);
        };
        let gap = text.get(found.gap as usize..found.span.start as usize).unwrap_or("");
        let ends_line = !cursor.is_settled && (found.kind == END || has_line_end(gap));
        let column = self.meaning(found.kind, parser, |kind| match lines.roles.get(kind) {
            Some(role) if ends_line => role.column_at_line_start,
            _ => kind,
        });
        let may_imply = ends_line
            || (cursor.place == self.supply.start() && !cursor.is_settled)
            || (cursor.may_terminate && self.tables.is(found.kind, |info| info.is_closer()));
        if may_imply && let Some(implied) = self.implied(lines, cursor, (found, column), (gap, ends_line), parser) {
            return implied;
        }
        Read::found(found, column, cursor.past(lines, found.kind))
    }

    /// The column for a token. The table has a `%contextual` word's other meaning, but a merged lookahead can hide it.
    #[inline(always)]
    fn meaning(&self, kind: usize, parser: &mut impl Lookahead, column: impl Fn(usize) -> usize) -> usize {
        match self.tables.terminals.get(kind).and_then(|info| info.fallback) {
            Some(name) if !parser.can_follow(column(kind)) => column(name),
            _ => column(kind),
        }
    }

    /// The token that comes before one that was found, if any does.
    fn implied(
        &mut self,
        lines: &Lines<'_>,
        cursor: Cursor,
        (found, column): (Found, usize),
        (gap, ends_line): (&str, bool),
        parser: &mut impl Lookahead,
    ) -> Option<Read> {
        let span = Span::new(found.span.start, found.gap);
        if let Some(Terminator { terminal, implied_column }) = lines.terminator.filter(|_| cursor.may_terminate) {
            let is_due = match implied_column {
                None => ends_line,
                Some(implied) => !parser.can_follow(column) && parser.can_follow(implied),
            };
            if is_due {
                let read = Read::unwritten(terminal, span, cursor.past(lines, terminal));
                return Some(Read { column: implied_column.unwrap_or(terminal), ..read });
            }
        }
        let layout = lines.layout.filter(|_| cursor.brackets == 0 && !cursor.is_settled)?;
        let indentation = match found.kind {
            END => Indentation::default(),
            _ => Indentation::after(gap, cursor.place == self.supply.start())?,
        };
        let (kind, block) = self.layout(layout, cursor, indentation)?;
        Some(Read::unwritten(kind, span, Cursor { block, ..cursor.past(lines, kind) }))
    }

    /// The next token that a line of this indentation calls for, and the blocks after it.
    fn layout(&mut self, layout: Layout, cursor: Cursor, indentation: Indentation) -> Option<(usize, u32)> {
        if cursor.is_in_line {
            return Some((layout.newline, cursor.block));
        }
        let mut number = cursor.block;
        loop {
            let block = self.blocks.get(number);
            let (own, outer) = (indentation.characters(), self.blocks.get(block.outer).indentation.characters());
            let mut deeper = || self.blocks.number(Block { indentation, outer: number, ..Block::default() });
            return match indentation.compare(block.indentation) {
                Some(Ordering::Equal) => None,
                _ if block.tolerated == Some(indentation) => None,
                Some(Ordering::Less) if block.is_hidden => {
                    number = block.outer;
                    continue;
                }
                // It fits no block, and is nearer to this one than to the next.
                Some(Ordering::Less) if own > outer && 2 * own >= outer + block.indentation.characters() => {
                    Some((self.tables.invalid(), self.blocks.number(Block { tolerated: Some(indentation), ..block })))
                }
                Some(Ordering::Less) => Some((layout.dedent, block.outer)),
                Some(Ordering::Greater) if !cursor.has_dedented => Some((layout.indent, deeper())),
                _ => Some((self.tables.invalid(), deeper())),
            };
        }
    }

    /// The cursor after a token that recovery makes up. A block that it opens has just the line that follows.
    pub fn after_made_up(&mut self, cursor: Cursor, terminal: usize) -> Cursor {
        let Some(lines) = self.tables.lines.as_ref().filter(|_| self.text.is_some()) else { return cursor };
        let (mut number, mut block) = (cursor.block, self.blocks.get(cursor.block));
        if lines.layout.is_some_and(|layout| terminal == layout.indent) {
            number = self.blocks.number(Block {
                indentation: block.indentation.deeper(),
                outer: number,
                ..Block::default()
            });
        } else if lines.layout.is_some_and(|layout| terminal == layout.dedent) {
            while block.is_hidden {
                block = self.blocks.get(block.outer);
            }
            number = block.outer;
        }
        Cursor { block: number, ..cursor.past(lines, terminal) }
    }

    /// The cursor that takes a line as it is, in place of an implied token that the parser refused.
    pub fn without(&mut self, cursor: Cursor, refused: Read) -> Cursor {
        let block = self.blocks.get(refused.after.block);
        let block = match refused.after.block == cursor.block || Some(refused.kind) == self.dedent() {
            true => cursor.block,
            false if block.tolerated.is_some() => refused.after.block,
            false => self.blocks.number(Block { is_hidden: true, ..block }),
        };
        Cursor { block, ..cursor.settled() }
    }

    /// How many characters each open block is indented by, the innermost first. The last is the top level.
    pub fn indentations(&self, cursor: Cursor) -> Vec<usize> {
        let numbers = std::iter::successors(Some(cursor.block), |&it| (it != 0).then(|| self.blocks.get(it).outer));
        numbers.map(|number| self.blocks.get(number).indentation.characters()).collect()
    }

    fn dedent(&self) -> Option<usize> {
        Some(self.tables.lines?.layout?.dedent)
    }
}
