//! What the checker can tell an editor: what each name stands for, and which others could stand in its place.
//!
//! The checker only notes where it has looked a name up. The rest is worked out here, once all the types are known.

use parsergen_editor::Class;
use parsergen_runtime::{FileId, Name, Span, Symbol};
use rustc_hash::FxHashMap;

use super::lookup::Lookup;
use super::names::Definition;
use super::scopes::Origin;
use super::{Checker, Context};
use crate::ir::{BuiltinId, LocalId};
use crate::syntax::ast;
use crate::types::Type;

/// Something with a name.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Entry {
    pub name: String,
    pub class: Class,
    /// Its name, or the start of a module. What is built in has none.
    pub definition: Option<(FileId, Span)>,
    /// Its type, if it is a value.
    pub ty: Option<String>,
    /// For a built-in, its number in `builtins.tansy`.
    pub builtin: Option<BuiltinId>,
}

#[derive(Default)]
pub struct Index {
    /// Every name that stands for something, those that define it too.
    pub names: Vec<(FileId, Span, Entry)>,
    /// The smallest expression at the cursor, with its type.
    pub expression: Option<(Span, String)>,
    /// What the name at the cursor could be, if the checker has come to one.
    pub candidates: Option<Vec<Entry>>,
}

/// What is gathered while checking.
#[derive(Default)]
pub struct Notes {
    /// An offset in the first file.
    cursor: Option<u32>,
    index: Index,
    lookups: Vec<(FileId, Name, Lookup)>,
    /// The lookup at the cursor, with the locals in view.
    at_cursor: Option<(Lookup, Vec<Entry>)>,
}

impl Notes {
    pub fn new(cursor: Option<u32>) -> Notes {
        Notes { cursor, ..Notes::default() }
    }
}

/// Where each field and variant is declared.
type Members = FxHashMap<(Type, Symbol), (FileId, Span)>;

impl Checker<'_> {
    /// Costs a compilation nothing but the test.
    #[inline]
    pub fn note(&mut self, name: Name, lookup: Lookup) {
        if self.notes.is_some() && !name.span.is_empty() {
            self.add_note(name, lookup);
        }
    }

    #[inline]
    pub fn note_type(&mut self, span: Span, ty: Type) {
        if self.is_at_cursor(span) && ![Type::UNKNOWN, Type::NOTHING].contains(&ty) {
            let shown = self.display(ty);
            self.notes.iter_mut().for_each(|notes| _ = notes.index.expression.get_or_insert((span, shown.clone())));
        }
    }

    pub fn make_index(&self, Notes { mut index, lookups, at_cursor, .. }: Notes) -> Index {
        let members = self.declared_members();
        let items = self.modules.iter().flat_map(|module| {
            self.namespaces[module.file.index()].bindings().map(|binding| (module.file, binding.name, Lookup::Item))
        });
        let named = |(file, name, lookup): (FileId, Name, Lookup)| {
            Some((file, name.span, self.entry(&members, file, name.symbol, lookup)?))
        };
        index.names.extend(items.chain(lookups).filter_map(named));
        index.names.extend(
            members.iter().filter_map(|(&(ty, symbol), &(file, span))| {
                Some((file, span, self.member_entry(&members, ty, symbol)?))
            }),
        );
        index.names.retain(|(_, span, _)| !span.is_empty());
        index.names.sort_by_key(|&(file, span, _)| (file, span));
        index.names.dedup_by_key(|&mut (file, span, _)| (file, span));
        index.candidates = at_cursor.map(|(lookup, locals)| [locals, self.candidates(&members, lookup)].concat());
        index
    }

    fn is_at_cursor(&self, span: Span) -> bool {
        let cursor = self.notes.as_ref().and_then(|notes| notes.cursor);
        cursor.is_some_and(|cursor| self.file.index() == 0 && (span.start..span.end).contains(&cursor))
    }

    fn add_note(&mut self, name: Name, lookup: Lookup) {
        let find = |symbol| self.scopes.find(symbol).filter(|_| matches!(lookup, Lookup::Value));
        let local = find(name.symbol).map(|local| self.local_entry(local));
        // A name that is being declared has nothing to choose from.
        let is_asked = self.is_at_cursor(name.span)
            && local.as_ref().is_none_or(|it| it.definition != Some((self.file, name.span)));
        let in_view = is_asked.then(|| self.scopes.symbols().filter_map(find).map(|it| self.local_entry(it)).collect());
        let (file, Some(notes)) = (self.file, &mut self.notes) else { return };
        match local {
            _ if matches!(self.context, Context::Builtins) => return,
            Some(entry) => notes.index.names.push((file, name.span, entry)),
            None => notes.lookups.push((file, name, lookup)),
        }
        notes.at_cursor = notes.at_cursor.take().or(in_view.map(|locals| (lookup, locals)));
    }

    fn local_entry(&self, id: LocalId) -> Entry {
        let (local, facts) = (&self.scopes.locals[id], self.scopes.facts[id]);
        let class = if facts.origin == Origin::Parameter { Class::Parameter } else { Class::Variable };
        let (definition, ty) = (Some((self.file, facts.span)), Some(self.display(local.ty)));
        Entry { name: local.name.into(), class, definition, ty, builtin: None }
    }

    fn declared_members(&self) -> Members {
        let mut members = Members::default();
        for (module, trusted) in self.modules.iter().flat_map(|it| it.trusted.items.iter().map(move |item| (it, item)))
        {
            let (owner, names): (Name, Vec<Name>) = match trusted.item {
                ast::Item::Struct(syntax) => (syntax.name, syntax.fields.iter().map(|field| field.name).collect()),
                ast::Item::Enum(syntax) => (syntax.name, syntax.variants.iter().map(|it| it.name).collect()),
                _ => continue,
            };
            if let Some(Definition::Struct(ty) | Definition::Enum(ty)) = self.find_in(module.file, owner) {
                members.extend(names.iter().rev().map(|name| ((ty, name.symbol), (module.file, name.span))));
            }
        }
        members
    }

    /// What a name of `file` stands for, if it is no local.
    fn entry(&self, members: &Members, file: FileId, symbol: Symbol, lookup: Lookup) -> Option<Entry> {
        let builtin = |receiver| self.builtins.find(receiver, symbol).map(|id| self.builtin_entry(id));
        match lookup {
            Lookup::Value | Lookup::Item => self.item_entry(file, symbol).or_else(|| builtin(None)),
            Lookup::Type => self.item_entry(file, symbol).or_else(|| {
                let name = self.names.resolve(&symbol).to_owned();
                Type::primitive(&name).and(Some(Entry {
                    name,
                    class: Class::Type,
                    definition: None,
                    ty: None,
                    builtin: None,
                }))
            }),
            Lookup::Module(module) => self.item_entry(module, symbol).filter(|it| it.class != Class::Namespace),
            Lookup::Member(ty) if !self.is_struct(ty) => builtin(Some(self.family(ty))),
            Lookup::Member(ty) | Lookup::Field(ty) | Lookup::Variant(ty) => self.member_entry(members, ty, symbol),
        }
    }

    fn candidates(&self, members: &Members, lookup: Lookup) -> Vec<Entry> {
        let file = self.modules[0].file;
        let items = |file: FileId| self.namespaces[file.index()].bindings().map(|binding| self.text(binding.name));
        let names: Vec<&str> = match lookup {
            Lookup::Value | Lookup::Item => items(file).chain(self.builtins.names(None)).collect(),
            Lookup::Type => Type::PRIMITIVES.iter().map(|&(name, _)| name).chain(items(file)).collect(),
            Lookup::Module(module) => items(module).collect(),
            Lookup::Member(ty) | Lookup::Field(ty) => self.field_names(ty).chain(self.method_names(ty)).collect(),
            Lookup::Variant(ty) => self.types.shapes_of(ty).filter_map(|it| self.types.shapes[it].variant).collect(),
        };
        let entries = names.iter().filter_map(|name| self.entry(members, file, self.names.get(name)?, lookup));
        entries.filter(|entry| !matches!(lookup, Lookup::Type) || entry.ty.is_none()).collect()
    }

    fn item_entry(&self, file: FileId, symbol: Symbol) -> Option<Entry> {
        let binding = self.namespaces[file.index()].find(symbol)?;
        let mut definition = (file, binding.name.span);
        let (class, ty) = match binding.definition {
            Definition::Module(module) => {
                definition = (module, Span::empty(0));
                (Class::Namespace, None)
            }
            Definition::Constant(id) => (Class::Constant, Some(self.shown(self.constant_types[id]))),
            Definition::Function(id) => {
                (Class::Function, Some(self.shown_function(self.signatures[id].parameters, self.signatures[id].result)))
            }
            Definition::Struct(_) => (Class::Struct, None),
            Definition::Enum(_) => (Class::Enum, None),
            Definition::Builtin(_) | Definition::Variant(_) | Definition::Unknown => return None,
        };
        Some(Entry { name: self.text(binding.name).into(), class, definition: Some(definition), ty, builtin: None })
    }

    fn member_entry(&self, members: &Members, owner: Type, symbol: Symbol) -> Option<Entry> {
        let (&definition, &number) = (members.get(&(owner, symbol))?, self.members.get(&(owner, symbol))?);
        let (class, ty) = if self.is_struct(owner) {
            (Class::Property, self.shown(self.types.shapes[self.types.shapes_of(owner).start].fields[number].ty))
        } else {
            let payload: Vec<Type> = self.types.shapes[number].fields.iter().map(|field| field.ty).collect();
            (
                Class::EnumMember,
                if payload.is_empty() { self.shown(owner) } else { self.shown_function(&payload, owner) },
            )
        };
        let name = self.names.resolve(&symbol).into();
        Some(Entry { name, class, definition: Some(definition), ty: Some(ty), builtin: None })
    }

    fn builtin_entry(&self, id: BuiltinId) -> Entry {
        let builtin = &self.builtins.list[id];
        let (class, first) = if builtin.receiver.is_some() { (Class::Method, 1) } else { (Class::Function, 0) };
        let ty = Some(self.shown_function(&builtin.parameters[first..], builtin.result));
        Entry { name: builtin.name.into(), class, definition: None, ty, builtin: Some(id) }
    }

    /// As the first file would write it.
    fn shown(&self, ty: Type) -> String {
        self.types.display(ty, self.modules[0].file)
    }

    fn shown_function(&self, parameters: &[Type], result: Type) -> String {
        let head = format!("fn({})", Vec::from_iter(parameters.iter().map(|&ty| self.shown(ty))).join(", "));
        if result == Type::NOTHING { head } else { format!("{head} -> {}", self.shown(result)) }
    }
}
