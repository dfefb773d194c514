//! The stacks of the fast driver, and what generated reductions do with them.

use bumpalo::Bump;

use crate::tables::Moves;
use crate::text::Span;

/// A symbol on the stack.
///
/// It holds the state *below* the symbol, so a reduction keeps the frame of its first symbol as it is, but for `end`.
/// An empty symbol starts at the next token and ends at the previous one, which keeps space out of every node's span.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub(super) struct Frame {
    pub state: u32,
    /// For a list, where its elements start in their [`Values`].
    mark: u32,
    start: u32,
    end: u32,
}

/// The stack of symbols. Frame 0 stands for what is before the input.
#[derive(Clone, Default)]
pub struct Stack {
    /// Its capacity is never past the limit, so the limit is checked only when it is full.
    frames: Vec<Frame>,
    max_depth: usize,
}

impl Stack {
    pub(crate) fn new(max_depth: usize) -> Stack {
        let mut frames = Vec::with_capacity(max_depth.min(63) + 1);
        frames.push(Frame::default());
        Stack { frames, max_depth }
    }

    /// A frame for each symbol.
    #[inline(always)]
    pub(super) fn symbols(&self) -> &[Frame] {
        &self.frames[1..]
    }

    pub(crate) fn spans(&self) -> impl Iterator<Item = Span> {
        self.symbols().iter().map(|frame| Span::new(frame.start, frame.end))
    }

    /// Whether another stack starts with its symbols, which have `state` on top.
    pub(super) fn is_under(&self, state: usize, other: &Stack) -> bool {
        let key = |frame: &Frame| (frame.state, frame.start, frame.end);
        let Some((below, above)) = other.frames.split_at_checked(self.frames.len()) else { return false };
        above.first().is_none_or(|next| next.state as usize == state)
            && self.frames.iter().rev().map(key).eq(below.iter().rev().map(key))
    }

    /// Pops a symbol, and gives where its elements start if it is a list.
    pub(crate) fn pop(&mut self) -> usize {
        self.frames.pop().map_or(0, |top| top.mark as usize)
    }

    pub(super) fn set_states(&mut self, states: impl Iterator<Item = usize>) {
        self.frames[1..].iter_mut().zip(states).for_each(|(frame, state)| frame.state = state as u32);
    }

    /// Only for a stack that has no limit, or that nothing is pushed on.
    pub(super) fn copy_from(&mut self, other: &Stack) {
        self.frames.clone_from(&other.frames);
        self.max_depth = other.max_depth;
    }

    pub(crate) fn set_limit(&mut self, max_depth: usize) {
        self.max_depth = max_depth;
        self.frames.shrink_to_fit();
    }

    /// Replaces the top `length` symbols by one, and gives the state below it.
    #[inline(always)]
    pub(super) fn join(&mut self, length: usize) -> usize {
        let first = self.frames.len() - length;
        self.frames[first].end = self.frames[first + length - 1].end;
        self.frames.truncate(first + 1);
        self.frames[first].state as usize
    }

    /// Pushes a symbol, unless the stack is at its limit.
    #[inline(always)]
    pub(crate) fn push(&mut self, state: usize, span: Span) -> bool {
        if self.frames.len() == self.frames.capacity() {
            return self.grow_and_push(state, span);
        }
        self.frames.push(Frame { state: state as u32, mark: 0, start: span.start, end: span.end });
        true
    }

    #[cold]
    #[inline(never)]
    fn grow_and_push(&mut self, state: usize, span: Span) -> bool {
        let room = self.max_depth.saturating_sub(self.frames.len() - 1);
        self.frames.reserve_exact(room.min(self.frames.len()));
        room > 0 && self.push(state, span)
    }

    #[inline(always)]
    pub(crate) fn push_empty(&mut self, state: usize, next_token: u32) -> bool {
        self.push(state, Span::new(next_token, self.frames.last().map_or(0, |top| top.end)))
    }

    /// Replaces the top `N` symbols by one, and gives what they were.
    #[inline(always)]
    pub fn reduce<const N: usize>(&mut self) -> Handle<N> {
        let Some((below, frames)) = self.frames.split_last_chunk_mut::<N>() else { corrupt() };
        let (handle, kept) =
            (Handle { frames: *frames, end_below: below.last().map_or(0, |frame| frame.end) }, below.len() + 1);
        if N > 1 {
            frames[0].end = frames[N - 1].end;
            self.frames.truncate(kept);
        }
        handle
    }

    /// The same for `length` symbols, from 1 to `N`, in code that several productions share.
    #[inline]
    pub fn reduce_up_to<const N: usize>(&mut self, length: usize) -> Handle<N> {
        let first = self.frames.len() - length;
        let mut handle = Handle { frames: [Frame::default(); N], end_below: self.frames[first - 1].end };
        handle.frames[..length].copy_from_slice(&self.frames[first..]);
        self.join(length);
        handle
    }

    /// Makes the top symbol a list, whose first element has just been pushed on `elements`.
    #[inline(always)]
    pub fn start_list<T>(&mut self, elements: &Values<T>) {
        if let Some(top) = self.frames.last_mut() {
            top.mark = (elements.0.len() as u32).wrapping_sub(1);
        }
    }
}

#[cold]
fn corrupt() -> ! {
    panic!("the parser's tables do not match its reductions")
}

/// The symbols that a reduction took off the stack. The compiler copies only what is used.
pub struct Handle<const N: usize> {
    frames: [Frame; N],
    end_below: u32,
}

impl<const N: usize> Handle<N> {
    /// The span of the symbols from `from` up to `to`, which have a token.
    #[inline(always)]
    pub fn span(&self, from: usize, to: usize) -> Span {
        Span::new(self.frames[from].start, self.frames[to - 1].end)
    }

    /// The span of symbols that may all be empty, or that are none.
    #[inline(always)]
    pub fn span_or_empty(&self, from: usize, to: usize) -> Span {
        let end = if to == 0 { self.end_below } else { self.frames[to - 1].end };
        Span::new(if from < to { self.frames[from].start.min(end) } else { end }, end)
    }

    /// Where the elements of the list at `index` start.
    #[inline(always)]
    pub fn mark(&self, index: usize) -> usize {
        self.frames[index].mark as usize
    }

    /// The cell of the GOTO table that the reduction ends in.
    #[inline(always)]
    pub fn goto(&self, moves: &impl Moves, nonterminal: usize) -> usize {
        moves.goto(self.frames[0].state as usize, nonterminal)
    }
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

    /// Where the elements of a list would start, if they were pushed next.
    #[inline(always)]
    pub fn mark(&self) -> usize {
        self.0.len()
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
