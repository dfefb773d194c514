//! What the symbols of a production are in the lossless tree: its value, turned inside out.

use std::ops::Range;

use parsergen_runtime::Arena;
use parsergen_runtime::plumbing::{Piece, Slot, sort_by_key};

use crate::grammar::Kinds;
use crate::shape::{Holds, Semantics, Type, Value};
use crate::{Grammar, Production, Symbol};

pub(super) fn pieces<'s>(
    grammar: &'s Grammar,
    kinds: &Kinds<'_>,
    production: &Production,
    arena: &'s Arena,
) -> &'s [Piece<'s>] {
    let width = match &grammar[production.lhs].holds {
        Holds::Value(Type::Tuple(parts)) | Holds::Elements(Type::Tuple(parts)) => parts.len(),
        _ => 1,
    };
    let passed: Vec<_> = (0..width).map(Slot::Passed).collect();
    let mut mapper = Mapper { grammar, kinds, arena, slots: vec![Vec::new(); production.rhs.len()] };
    match production.semantics {
        Semantics::Append(_) => mapper.slots[0].clone_from(&passed),
        // The text of a phrase with no value can be a field.
        Semantics::Nothing => {
            let has_no_value = |symbol: &Symbol| match symbol {
                Symbol::Nonterminal(nonterminal) => grammar[*nonterminal].holds == Holds::Nothing,
                Symbol::Terminal(_) => true,
            };
            let all = mapper.slots.iter_mut().zip(&production.rhs);
            all.filter(|(_, symbol)| has_no_value(symbol)).for_each(|(slots, _)| slots.clone_from(&passed));
        }
        _ => {}
    }
    let mut nodes = Vec::new();
    production.semantics.value().into_iter().for_each(|value| mapper.place(value, &passed, &mut nodes));
    mapper.fill(0..production.rhs.len(), nodes)
}

struct Mapper<'s, 'k> {
    grammar: &'s Grammar,
    kinds: &'k Kinds<'k>,
    arena: &'s Arena,
    /// By position.
    slots: Vec<Vec<Slot<'s>>>,
}

/// Nodes, each with the symbols that it spans.
type Nodes<'s> = Vec<(Range<usize>, Piece<'s>)>;

impl<'s> Mapper<'s, '_> {
    /// Notes that a value goes to `slots`, and adds the outermost nodes in it.
    fn place(&mut self, value: &Value, slots: &[Slot<'s>], nodes: &mut Nodes<'s>) {
        match value {
            Value::Held(position) | Value::Name(position) => self.slots[*position] = slots.to_vec(),
            Value::Text(symbols) => self.slots[symbols.clone()].fill(slots.to_vec()),
            Value::Part(position, index) => {
                let known = &mut self.slots[*position];
                known.resize(known.len().max(index + 1), Slot::Dropped);
                known[*index] = slots[0];
            }
            Value::Tuple(parts) => parts.iter().zip(slots).for_each(|(part, &slot)| self.place(part, &[slot], nodes)),
            Value::Node { node, variant, fields, symbols } => {
                let mut inner = Vec::new();
                for (value, field) in fields.iter().zip(self.grammar[*node].fields(*variant)) {
                    self.place(value, &[Slot::Field(&field.name)], &mut inner);
                }
                let kind = self.kinds.of(*node, *variant).start;
                nodes.push((symbols.clone(), Piece::Node(kind, slots[0], self.fill(symbols.clone(), inner))));
            }
            _ => value.inner().into_iter().for_each(|inner| self.place(inner, slots, nodes)),
        }
    }

    /// Some nodes in order, with the symbols that none of them spans.
    fn fill(&self, symbols: Range<usize>, mut nodes: Nodes<'s>) -> &'s [Piece<'s>] {
        let symbol = |position| Piece::Symbol(position, self.arena.alloc_slice_copy(&self.slots[position]));
        sort_by_key(&mut nodes, |(range, _)| (range.start, range.end));
        let (mut pieces, mut next) = (Vec::new(), symbols.start);
        for (range, node) in nodes {
            pieces.extend((next..range.start).map(symbol).chain([node]));
            next = next.max(range.end);
        }
        pieces.extend((next..symbols.end).map(symbol));
        self.arena.alloc_slice_copy(&pieces)
    }
}
