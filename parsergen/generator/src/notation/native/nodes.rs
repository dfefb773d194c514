//! The fields and variants of nodes, as the alternatives that build them declare them.
//!
//! A field's type depends on every alternative of its node, so all are read here before any is expanded.

use parsergen_runtime::plumbing::sort_by_key;
use rustc_hash::FxHashMap;

use super::expansion::Expansion;
use super::labels::{self, Label, Slot};
use super::rules::{Rules, Sequence, Term, TermKind};
use super::types::{Shape, Types};
use crate::case::upper_camel;
use crate::error::{At, error, warning};
use crate::grammar::Draft;
use crate::shape::{Body, Field, Type, Value, Variant};
use crate::{NodeId, limits};

/// The name of the one field of a variant that has no labels.
const UNLABELLED: &str = "value";

/// A struct, or a variant of an enum.
type Form = (NodeId, Option<usize>);

/// What an alternative does in a rule that builds a node.
#[derive(Clone, Copy)]
enum Role {
    PassesThrough,
    Builds { form: Form, is_labelled: bool },
}

/// What had an error is missing from these.
pub(super) struct Nodes<'a> {
    /// By rule and alternative.
    roles: FxHashMap<(usize, usize), Role>,
    slots: FxHashMap<Form, Vec<Slot<'a>>>,
}

impl<'a> Nodes<'a> {
    /// Fills in the draft's nodes.
    pub fn declare(rules: &Rules<'a>, types: &Types<'_>, draft: &mut Draft) -> Nodes<'a> {
        let (roles, forms, indexes) = Default::default();
        let mut reader = Reader { rules, types, draft, roles, forms, indexes, is_read: vec![false; rules.all.len()] };
        let (inlined, own): (Vec<usize>, _) = (0..rules.all.len()).partition(|&rule| rules.is_inlined(rule));
        own.into_iter().chain(inlined).for_each(|rule| reader.rule(rule, 0));

        let Reader { roles, forms, .. } = reader;
        let slots = forms.iter().filter_map(|(form, labels)| Some((*form, declare_fields(*form, labels, draft)?)));
        Nodes { roles, slots: slots.collect() }
    }

    /// The node that an expansion of a rule's alternative gives.
    pub fn value(&self, rule: usize, alternative: usize, expansion: &Expansion<'_>) -> Option<Value> {
        let Role::Builds { form, is_labelled } = *self.roles.get(&(rule, alternative))? else {
            return Some(expansion.values[0].0.clone());
        };
        let field = |slot: &Slot<'_>| match is_labelled {
            true => slot.fill(expansion.labelled(slot.label)),
            false => slot.fill(expansion.first_value().filter(|_| slot.label == UNLABELLED).into_iter()),
        };
        let fields = self.slots.get(&form)?.iter().map(field).collect();
        Some(Value::Node { node: form.0, variant: form.1, fields, symbols: 0..expansion.symbols.len() })
    }
}

fn declare_fields<'a>((node, variant): Form, labels: &[Label<'a>], draft: &mut Draft) -> Option<Vec<Slot<'a>>> {
    let nodes = &mut draft.declared.nodes;
    match labels.iter().map(Label::slot).collect::<Result<Vec<_>, _>>() {
        Ok(slots) => {
            let fields = match &mut nodes[node.index()].body {
                Body::Struct(fields) => fields,
                Body::Enum(variants) => &mut variants[variant?].fields,
            };
            fields.extend(slots.iter().map(|slot| Field { name: slot.label.into(), ty: slot.ty.clone() }));
            Some(slots)
        }
        Err(clash) => {
            let node = &nodes[node.index()];
            let diagnostic = clash.in_node(variant.map_or(&node.name, |index| &node.variants()[index].name), nodes);
            draft.report(diagnostic);
            None
        }
    }
}

struct Reader<'r, 'a> {
    rules: &'r Rules<'a>,
    types: &'r Types<'r>,
    draft: &'r mut Draft,
    roles: FxHashMap<(usize, usize), Role>,
    /// With the labels of all their alternatives so far.
    forms: Vec<(Form, Vec<Label<'a>>)>,
    indexes: FxHashMap<Form, usize>,
    is_read: Vec<bool>,
}

impl<'a> Reader<'_, 'a> {
    fn rule(&mut self, rule: usize, depth: usize) {
        // Expansion reports what is too deep.
        if depth > 2 * limits::NESTING || std::mem::replace(&mut self.is_read[rule], true) {
            return;
        }
        for (index, alternative) in self.rules.all[rule].alternatives.iter().enumerate() {
            alternative.elements.iter().for_each(|element| self.inlined_in(&element.term, depth + 1));
            if let Shape::Builds(node) = *self.types.of_rule(rule)
                && let Some(role) = self.alternative(node, alternative)
            {
                self.roles.insert((rule, index), role);
            }
        }
    }

    /// The variants of an inlined rule come where it is first used.
    fn inlined_in(&mut self, term: &Term<'a>, depth: usize) {
        match term.kind {
            TermKind::Rule(rule) if self.rules.is_inlined(rule) => self.rule(rule, depth),
            _ => term.parts().into_iter().for_each(|part| self.inlined_in(part, depth + 1)),
        }
    }

    fn alternative(&mut self, node: NodeId, alternative: &Sequence<'a>) -> Option<Role> {
        let unlabelled = alternative.elements.iter().filter(|element| element.label.is_none());
        let values: Vec<(&Term<'_>, Type)> =
            unlabelled.filter_map(|element| Some((&element.term, self.types.of_term(&element.term)?))).collect();
        let mut labels = labels::of_elements(self.types, &alternative.elements);
        sort_by_key(&mut labels, |label| label.uses[0].1);
        let (location, is_labelled) = (alternative.location, !labels.is_empty());
        if (is_labelled && !values.is_empty()) || (alternative.variant.is_some() && values.len() > 1) {
            let diagnostic = warning("dropped-value", "this has a value, but no label, so the tree does not keep it");
            self.draft.report(diagnostic.at(values[0].0.location, "write `label:` before it, or `_:` to drop it"));
        }
        if let Some(clash) = labels.iter().find_map(|label| label.slot().err()) {
            self.draft.report(clash.in_alternative(&self.draft.declared.nodes));
            return None;
        }
        let only = values.first().filter(|_| values.len() == 1 && !is_labelled);
        if alternative.variant.is_none() && only.is_some_and(|(_, ty)| *ty == Type::Node(node)) {
            return Some(Role::PassesThrough);
        }
        let nodes = &mut self.draft.declared.nodes;
        let implied_name = only.and_then(|(term, ty)| match (ty, &term.kind) {
            (Type::Node(other), _) => Some(nodes[other.index()].name.as_str()),
            (Type::Name | Type::Text, TermKind::Terminal(_) | TermKind::Rule(_)) => Some(term.spelling.as_str()),
            _ => None,
        });
        let name = alternative.variant.map(|(name, _)| name).or(implied_name).map(upper_camel);
        let variant = match (&mut nodes[node.index()].body, name) {
            (Body::Enum(variants), Some(name)) => {
                let wraps = alternative.elements.len() == 1
                    && matches!(only, Some((_, Type::Name | Type::Text | Type::Node(_))));
                Some(declare_variant(variants, Variant { name, fields: Vec::new(), wraps, is_error: false, location }))
            }
            (Body::Struct(_), _) if is_labelled || values.is_empty() => None,
            _ => {
                let name = &nodes[node.index()].name;
                let diagnostic = error("unnamed-alternative", format!("this alternative of `{name}` needs a name"))
                    .at(location, format!("it has no one `{name}` to pass through"))
                    .with_help("end it with `=> Variant`");
                self.draft.report(diagnostic);
                return None;
            }
        };
        let uses = only.map(|(term, ty)| vec![(ty.clone(), term.location)]);
        labels.extend(uses.map(|uses| Label { name: UNLABELLED, uses, is_always: true, repeats: false }));
        self.add_labels((node, variant), labels);
        Some(Role::Builds { form: (node, variant), is_labelled: only.is_none() })
    }

    fn add_labels(&mut self, form: Form, labels: Vec<Label<'a>>) {
        let index = *self.indexes.entry(form).or_insert(self.forms.len());
        match self.forms.get_mut(index) {
            Some((_, known)) => *known = labels::either(std::mem::take(known), labels),
            None => self.forms.push((form, labels)),
        }
    }
}

fn declare_variant(variants: &mut Vec<Variant>, variant: Variant) -> usize {
    let Some(index) = variants.iter().position(|other| other.name == variant.name) else {
        variants.push(variant);
        return variants.len() - 1;
    };
    variants[index].wraps &= variant.wraps;
    index
}
