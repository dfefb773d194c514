//! The stacks of the fast driver, and what generated reductions do with them.

use bumpalo::Bump;

use crate::{Name, Names, Span, Text};

/// A symbol on the stack.
///
/// It holds the state *below* the symbol, so a reduction keeps the frame of its first symbol as it is, but for `end`.
/// An empty symbol starts at the next token and ends at the previous one, which keeps space out of every node's span.
#[derive(Clone, Copy, Default)]
struct Frame {
    state: u32,
    start: u32,
    end: u32,
    /// For a list, where its elements start in their [`Values`].
    mark: u32,
}

/// The stack of symbols. Frame 0 stands for what is before the input.
pub struct Stack {
    frames: Box<[Frame]>,
    len: usize,
    max_depth: usize,
}

impl Stack {
    pub(crate) fn new(max_depth: usize) -> Stack {
        Stack { frames: vec![Frame::default(); max_depth.min(63) + 1].into(), len: 1, max_depth }
    }

    /// Pushes a symbol, unless the stack is at its limit.
    #[inline(always)]
    pub(crate) fn push(&mut self, state: usize, span: Span) -> bool {
        if self.len >= self.frames.len() {
            // By value, so that the fields can stay in registers.
            self.frames = grow(std::mem::take(&mut self.frames), self.max_depth);
            if self.len >= self.frames.len() {
                return false;
            }
        }
        let frame = &mut self.frames[self.len];
        (frame.state, frame.start, frame.end) = (state as u32, span.start, span.end);
        self.len += 1;
        true
    }

    #[inline(always)]
    pub(crate) fn push_empty(&mut self, state: usize, next_token: u32) -> bool {
        self.push(state, Span::new(next_token, self.frames[self.len - 1].end))
    }

    /// Replaces the top `N` symbols by one, and gives what they were.
    #[inline(always)]
    pub fn reduce<const N: usize>(&mut self) -> Handle<'_, N> {
        let first = self.len.wrapping_sub(N);
        let Some((below, above)) = self.frames.split_at_mut_checked(first) else { corrupt() };
        let Some(frames) = above.first_chunk_mut::<N>() else { corrupt() };
        let first_end = frames[0].end;
        frames[0].end = frames[N - 1].end;
        self.len = first + 1;
        Handle { below, frames, first_end }
    }
}

#[cold]
fn grow(frames: Box<[Frame]>, max_depth: usize) -> Box<[Frame]> {
    let mut frames = frames.into_vec();
    frames.resize((frames.len() * 2).min(max_depth.saturating_add(1)), Frame::default());
    frames.into()
}

#[cold]
fn corrupt() -> ! {
    panic!("the parser's tables do not match its reductions")
}

/// The symbols on top of the stack that a reduction replaces.
pub struct Handle<'s, const N: usize> {
    below: &'s [Frame],
    frames: &'s mut [Frame; N],
    first_end: u32,
}

impl<const N: usize> Handle<'_, N> {
    #[inline(always)]
    fn end_before(&self, index: usize) -> u32 {
        match index {
            0 => self.below.last().map_or(0, |frame| frame.end),
            1 => self.first_end,
            _ => self.frames[index - 1].end,
        }
    }

    /// The span of the symbols from `from` up to `to`, which have a token.
    #[inline(always)]
    pub fn span(&self, from: usize, to: usize) -> Span {
        Span::new(self.frames[from].start, self.end_before(to))
    }

    /// The span of symbols that may all be empty, or that are none.
    #[inline(always)]
    pub fn span_or_empty(&self, from: usize, to: usize) -> Span {
        let end = self.end_before(to);
        Span::new(if from < to { self.frames[from].start.min(end) } else { end }, end)
    }

    /// Where the elements of the list at `index` start.
    #[inline(always)]
    pub fn mark(&self, index: usize) -> usize {
        self.frames[index].mark as usize
    }

    /// Makes the result a list, whose first element has just been pushed on `elements`.
    #[inline(always)]
    pub fn start_list<T>(&mut self, elements: &Values<T>) {
        self.frames[0].mark = elements.0.len() as u32 - 1;
    }

    /// Ends the reduction.
    #[inline(always)]
    pub fn goto(self, nonterminal: usize) -> Goto {
        Goto { state: self.frames[0].state as usize, nonterminal }
    }
}

/// The cell of the GOTO table that a reduction ends in.
pub struct Goto {
    pub(crate) state: usize,
    pub(crate) nonterminal: usize,
}

/// The values of one type that are on the stack. The elements of a list wait here until it is whole.
pub struct Values<T>(Vec<T>);

impl<T> Default for Values<T> {
    fn default() -> Values<T> {
        Values(Vec::new())
    }
}

impl<T: Copy> Values<T> {
    /// Pushes the value of a reduction.
    #[inline(always)]
    pub fn push(&mut self, value: T) {
        self.0.push(value);
    }

    /// Pops the value of a symbol.
    #[inline(always)]
    pub fn pop(&mut self) -> T {
        self.0.pop().unwrap_or_else(|| corrupt())
    }

    /// Pops the elements of a list into the arena.
    #[inline]
    pub fn pop_list<'a>(&mut self, mark: usize, arena: &'a Bump) -> &'a [T] {
        let list = arena.alloc_slice_copy(&self.0[mark..]);
        self.0.truncate(mark);
        list
    }

    /// Pops the elements of a list that no field holds.
    #[inline]
    pub fn drop_list(&mut self, mark: usize) {
        self.0.truncate(mark);
    }
}

/// Moves a node to the arena, which never runs `Drop`.
#[inline(always)]
pub fn alloc<T: Copy>(arena: &Bump, node: T) -> &T {
    arena.alloc(node)
}

/// Where the parts of a tree come from and go to.
pub struct Context<'a, 'n> {
    /// The text.
    pub source: &'a str,
    /// The arena of the nodes.
    pub arena: &'a Bump,
    /// The interner of the names.
    pub names: &'n mut Names,
}

impl<'a> Context<'a, '_> {
    /// Interns a token.
    #[inline(always)]
    pub fn name(&mut self, span: Span) -> Name {
        Name { symbol: self.names.intern(self.text(span).text), span }
    }

    /// Slices the source.
    #[inline(always)]
    pub fn text(&self, span: Span) -> Text<'a> {
        Text::new(self.source, span)
    }
}
