//! What the checker notes of each name, for the index that an editor asks for.

use parsergen_runtime::FileId;

use crate::types::Type;

/// Where a name is looked up.
#[derive(Clone, Copy)]
pub enum Lookup {
    /// Among the locals, and then the items.
    Value,
    /// Among the items alone, as the name in a call can be.
    Item,
    Type,
    Module(FileId),
    /// Among the fields and the methods.
    Member(Type),
    Field(Type),
    Variant(Type),
}
