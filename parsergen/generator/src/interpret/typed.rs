//! The typed tree without its types: what the generated reductions would build.

use std::ops::Range;

use parsergen_runtime::plumbing::{self, Context, Settle, Step};
use parsergen_runtime::{Arena, Name, Names, Span, Text, Tree, View};

use crate::grammar::Empties;
use crate::shape::{Holds, Semantics, Type, Value};
use crate::{Grammar, NodeId, NonterminalId, ProductionId};

#[derive(Clone, Copy)]
pub(super) enum Dynamic<'a> {
    Node {
        kind: &'a str,
        span: Span,
        fields: &'a [(&'a str, Dynamic<'a>)],
        can_be_empty: bool,
    },
    /// A list, or a tuple on its way to a node.
    List(&'a [Dynamic<'a>]),
    Name(Name),
    Text(Text<'a>),
    Absent,
}

impl<'a> Dynamic<'a> {
    fn items(self) -> &'a [Dynamic<'a>] {
        if let Dynamic::List(items) = self { items } else { &[] }
    }

    /// Adds the values of the type `element` that this one, of the type `ty`, is or has.
    fn gather(self, ty: &Type, element: &Type, elements: &mut Vec<Dynamic<'a>>) {
        match ty {
            _ if ty == element => elements.push(self),
            Type::List(inner) => self.items().iter().for_each(|item| item.gather(inner, element, elements)),
            Type::Option(inner) if !matches!(self, Dynamic::Absent) => self.gather(inner, element, elements),
            _ => {}
        }
    }
}

impl<'a> Settle<'a> for Dynamic<'a> {
    fn is_before(self, start: u32) -> bool {
        match self {
            Dynamic::Node { span, can_be_empty, .. } => can_be_empty && span.is_before(start),
            Dynamic::Name(Name { span, .. }) | Dynamic::Text(Text { span, .. }) => span.is_before(start),
            Dynamic::List(items) => items.is_before(start),
            Dynamic::Absent => false,
        }
    }

    fn settle(&mut self, start: u32, arena: &'a Arena) {
        match self {
            _ if !Settle::is_before(*self, start) => {}
            Dynamic::Node { span, fields, .. } => {
                let copy = arena.alloc_slice_copy(fields);
                copy.iter_mut().for_each(|(_, value)| value.settle(start, arena));
                (*span, *fields) = (Span::empty(start), copy);
            }
            Dynamic::Name(Name { span, .. }) | Dynamic::Text(Text { span, .. }) => span.settle(start, arena),
            Dynamic::List(items) => Settle::settle(items, start, arena),
            Dynamic::Absent => {}
        }
    }
}

impl Tree for Dynamic<'_> {
    fn view(&self) -> View<'_> {
        match self {
            Dynamic::Node { kind, span, fields, .. } => {
                let fields: Vec<_> = fields.iter().map(|(label, value)| (*label, value as &dyn Tree)).collect();
                plumbing::node(kind, *span, &fields)
            }
            Dynamic::List(items) => items.view(),
            Dynamic::Name(name) => name.view(),
            Dynamic::Text(text) => text.view(),
            Dynamic::Absent => View::Absent,
        }
    }
}

/// A symbol on the stack. An empty one starts at the next token and ends at the previous one, as in the driver.
struct Entry<'a> {
    span: Span,
    /// Its one value, or the elements of its list.
    values: Vec<Dynamic<'a>>,
    is_list: bool,
}

pub(super) fn build<'a>(
    grammar: &'a Grammar,
    steps: &[Step],
    source: &'a str,
    arena: &'a Arena,
    names: &mut Names,
) -> &'a Dynamic<'a> {
    let bottom = Entry { span: Span::default(), values: Vec::new(), is_list: false };
    let mut context = Context::new(source, arena, names);
    context.expect(steps);
    let mut builder =
        Builder { grammar, empties: Empties::new(grammar), context, arena, stack: vec![bottom], first: 0 };
    for step in steps {
        let entry = match *step {
            Step::Shift { span, .. } => Entry { span, values: Vec::new(), is_list: false },
            Step::Reduce { production, next_token } => builder.reduce(ProductionId(production), next_token),
            Step::Error { nonterminal, span } => {
                let (node, variant) =
                    grammar.error_node(&grammar[NonterminalId(nonterminal)]).expect("recovery asked first");
                let node =
                    Dynamic::Node { kind: builder.kind(node, Some(variant)), span, fields: &[], can_be_empty: false };
                Entry { span, values: vec![node], is_list: false }
            }
        };
        builder.stack.push(entry);
    }
    arena.alloc(builder.stack[1].values.pop().unwrap_or(Dynamic::Absent))
}

struct Builder<'a, 'n> {
    grammar: &'a Grammar,
    empties: Empties,
    context: Context<'a, 'n>,
    arena: &'a Arena,
    stack: Vec<Entry<'a>>,
    /// Where on the stack the symbols of the production start.
    first: usize,
}

impl<'a> Builder<'a, '_> {
    fn reduce(&mut self, production: ProductionId, next_token: u32) -> Entry<'a> {
        let production = &self.grammar[production];
        self.first = self.stack.len() - production.rhs.len();
        let start = self.stack.get(self.first).map_or(next_token, |first| first.span.start);
        let span = Span::new(start, self.stack[self.stack.len() - 1].span.end);
        let mut values = Vec::new();
        if let Semantics::Append(_) = production.semantics {
            values = std::mem::take(&mut self.stack[self.first].values);
        }
        values.extend(production.semantics.value().map(|value| self.value(value)));
        self.stack.truncate(self.first);
        Entry { span, values, is_list: matches!(self.grammar[production.lhs].holds, Holds::Elements(_)) }
    }

    fn span(&self, symbols: &Range<usize>) -> Span {
        let end = self.stack[self.first + symbols.end - 1].span.end;
        Span::new(
            if symbols.is_empty() { end } else { self.stack[self.first + symbols.start].span.start.min(end) },
            end,
        )
    }

    fn kind(&self, node: NodeId, variant: Option<usize>) -> &'a str {
        let node = &self.grammar[node];
        variant
            .map_or(&node.name, |index| self.arena.alloc_str(&format!("{}.{}", node.name, node.variants()[index].name)))
    }

    fn value(&mut self, value: &Value) -> Dynamic<'a> {
        match value {
            Value::Held(position) => match &self.stack[self.first + position] {
                Entry { values, is_list: true, .. } => Dynamic::List(self.arena.alloc_slice_copy(values)),
                Entry { values, .. } => values[0],
            },
            Value::Name(position) => Dynamic::Name(self.context.name(self.stack[self.first + position].span)),
            Value::Text(symbols) => Dynamic::Text(self.context.text(self.span(symbols))),
            Value::Some(value) => self.value(value),
            Value::None => Dynamic::Absent,
            Value::EmptyList => Dynamic::List(&[]),
            Value::Gather { element, parts } => {
                let mut elements = Vec::new();
                parts.iter().for_each(|(part, ty)| self.value(part).gather(ty, element, &mut elements));
                Dynamic::List(self.arena.alloc_slice_copy(&elements))
            }
            Value::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.value(part)).collect();
                Dynamic::List(self.arena.alloc_slice_copy(&parts))
            }
            Value::Part(position, index) => match &self.stack[self.first + position] {
                Entry { values, is_list: true, .. } => {
                    Dynamic::List(self.arena.alloc_slice_fill_iter(values.iter().map(|tuple| tuple.items()[*index])))
                }
                Entry { values, .. } => values[0].items()[*index],
            },
            Value::Node { node, variant, fields, symbols } => {
                let (arena, declared) = (self.arena, self.grammar[*node].fields(*variant));
                let mut fields: Vec<_> = declared
                    .iter()
                    .zip(fields)
                    .map(|(field, value)| (field.name.as_str(), self.value(value)))
                    .collect();
                let wraps = variant.is_some_and(|index| self.grammar[*node].variants()[index].wraps);
                let span = match fields.first().filter(|_| wraps) {
                    Some((
                        _,
                        Dynamic::Node { span, .. }
                        | Dynamic::Name(Name { span, .. })
                        | Dynamic::Text(Text { span, .. }),
                    )) => *span,
                    _ => self.span(symbols),
                };
                let form = (*node, *variant);
                for (_, (_, value)) in (0..).zip(&mut fields).filter(|(index, _)| self.empties.can_stray(form, *index))
                {
                    value.settle(span.start, arena);
                }
                let (fields, can_be_empty) = (arena.alloc_slice_copy(&fields), self.empties.can_be_empty(form));
                Dynamic::Node { kind: self.kind(*node, *variant), span, fields, can_be_empty }
            }
        }
    }
}
