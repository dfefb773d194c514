//! Tansy's types. They are interned, so comparing two is comparing two numbers.

use std::ops::Range;

use parsergen_runtime::FileId;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type(usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    Int,
    Float,
    Bool,
    String,
    /// What a function with no result gives. No value has this type.
    Nothing,
    /// The type of whatever already has an error. It fits everywhere, so one mistake makes one message.
    Unknown,
    Array(Type),
    Map(Type, Type),
    Option(Type),
    Struct(DeclarationId),
    Enum(DeclarationId),
    /// `T`, `K` or `V` in the signature of a built-in, as an index into [`Type::PARAMETER_NAMES`].
    Parameter(usize),
}

impl Type {
    pub const INT: Type = Type(0);
    pub const FLOAT: Type = Type(1);
    pub const BOOL: Type = Type(2);
    pub const STRING: Type = Type(3);
    pub const NOTHING: Type = Type(4);
    pub const UNKNOWN: Type = Type(5);

    /// The types that have a name in every module.
    pub const PRIMITIVES: [(&str, Type); 4] =
        [("int", Type::INT), ("float", Type::FLOAT), ("bool", Type::BOOL), ("string", Type::STRING)];

    pub const PARAMETER_NAMES: [&str; 3] = ["T", "K", "V"];

    pub fn primitive(name: &str) -> Option<Type> {
        Type::PRIMITIVES.iter().find(|(primitive, _)| *primitive == name).map(|&(_, ty)| ty)
    }

    /// Whether a value of this type may stand where `expected` is wanted.
    pub fn fits(self, expected: Type) -> bool {
        self == expected || self == Type::UNKNOWN || expected == Type::UNKNOWN
    }
}

/// An index into [`Types::declarations`].
pub type DeclarationId = usize;

/// An index into [`Types::shapes`]. A running program tells variants apart by it.
pub type ShapeId = usize;

/// A struct, which has one shape, or an enum, which has one for each variant.
pub struct Declaration<'a> {
    pub name: &'a str,
    pub file: FileId,
    pub module_name: &'a str,
    pub shapes: Range<ShapeId>,
    /// Whether some shape has fields.
    pub has_fields: bool,
}

/// The fields of a struct, or the payload of a variant.
pub struct Shape<'a> {
    pub owner: Type,
    pub variant: Option<&'a str>,
    pub fields: Vec<Field<'a>>,
}

#[derive(Clone, Copy)]
pub struct Field<'a> {
    /// `None` in a payload.
    pub name: Option<&'a str>,
    pub ty: Type,
}

/// Every type of one program.
pub struct Types<'a> {
    kinds: Vec<TypeKind>,
    interned: FxHashMap<TypeKind, Type>,
    pub declarations: Vec<Declaration<'a>>,
    pub shapes: Vec<Shape<'a>>,
}

impl<'a> Types<'a> {
    pub fn new() -> Types<'a> {
        use TypeKind::{Bool, Float, Int, Nothing, String, Unknown};
        let kinds = vec![Int, Float, Bool, String, Nothing, Unknown];
        let interned = kinds.iter().enumerate().map(|(index, &kind)| (kind, Type(index))).collect();
        Types { kinds, interned, declarations: Vec::new(), shapes: Vec::new() }
    }

    pub fn kind(&self, ty: Type) -> TypeKind {
        self.kinds[ty.0]
    }

    /// A type with an unknown part is unknown as a whole, which keeps [`Type::fits`] a comparison of numbers.
    pub fn intern(&mut self, kind: TypeKind) -> Type {
        use TypeKind::{Array, Map, Option};
        if let Array(Type::UNKNOWN) | Option(Type::UNKNOWN) | Map(Type::UNKNOWN, _) | Map(_, Type::UNKNOWN) = kind {
            return Type::UNKNOWN;
        }
        *self.interned.entry(kind).or_insert_with(|| {
            self.kinds.push(kind);
            Type(self.kinds.len() - 1)
        })
    }

    pub fn declaration(&self, ty: Type) -> Option<&Declaration<'a>> {
        match self.kind(ty) {
            TypeKind::Struct(id) | TypeKind::Enum(id) => Some(&self.declarations[id]),
            _ => None,
        }
    }

    /// The shapes of a struct or an enum. Other types have none.
    pub fn shapes_of(&self, ty: Type) -> Range<ShapeId> {
        self.declaration(ty).map_or(0..0, |declaration| declaration.shapes.clone())
    }

    /// Whether a map can have this type as its key. Such values never change, and are quick to hash.
    pub fn is_key(&self, ty: Type) -> bool {
        match self.kind(ty) {
            TypeKind::Int | TypeKind::Bool | TypeKind::String | TypeKind::Unknown | TypeKind::Parameter(_) => true,
            TypeKind::Enum(id) => !self.declarations[id].has_fields,
            _ => false,
        }
    }

    /// The type as the file `reader` would write it, cut short if it is very deep.
    pub fn display(&self, ty: Type, reader: FileId) -> String {
        self.display_within(ty, reader, 16)
    }

    fn display_within(&self, ty: Type, reader: FileId, depth: usize) -> String {
        let part = |part| if depth == 0 { "…".to_owned() } else { self.display_within(part, reader, depth - 1) };
        match self.kind(ty) {
            TypeKind::Int => "int".into(),
            TypeKind::Float => "float".into(),
            TypeKind::Bool => "bool".into(),
            TypeKind::String => "string".into(),
            TypeKind::Nothing => "nothing".into(),
            TypeKind::Unknown => "_".into(),
            TypeKind::Array(item) => format!("[{}]", part(item)),
            TypeKind::Map(key, value) => format!("[{}: {}]", part(key), part(value)),
            TypeKind::Option(inner) => format!("{}?", part(inner)),
            TypeKind::Parameter(index) => Type::PARAMETER_NAMES[index].into(),
            TypeKind::Struct(id) | TypeKind::Enum(id) => match &self.declarations[id] {
                local if local.file == reader => local.name.into(),
                imported => format!("{}.{}", imported.module_name, imported.name),
            },
        }
    }

    /// `Account` or `Expr.Add`, as the file `reader` would write it, or else its own file.
    pub fn display_shape(&self, shape: ShapeId, reader: Option<FileId>) -> String {
        let Shape { owner, variant, .. } = self.shapes[shape];
        let home = self.declaration(owner).map(|declaration| declaration.file);
        let owner = self.display(owner, reader.or(home).unwrap_or_default());
        variant.map_or(owner.clone(), |variant| format!("{owner}.{variant}"))
    }
}
