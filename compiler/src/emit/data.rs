//! What a program has outside its functions: shapes, strings, tables of literals, and constants.

use rustc_hash::FxHashMap;

use super::constant_name;
use super::syntax::{self, Kind};
use crate::ir::{Expr, ExprKind, Program};
use crate::types::Types;

pub struct Data<'a> {
    text: String,
    strings: FxHashMap<&'a str, usize>,
    table_count: usize,
}

impl<'a> Data<'a> {
    pub fn new(program: &Program<'a>) -> Data<'a> {
        let mut text = shapes(&program.types);
        for (id, constant) in program.constants.iter().enumerate() {
            let c_type = Kind::of(constant.value.ty, &program.types).c_type();
            text += &format!("static {c_type} {};\n", constant_name(program, id));
        }
        Data { text, strings: FxHashMap::default(), table_count: 0 }
    }

    /// The C constant for an expression that needs no computing, and no root since it is never collected.
    pub fn literal(&mut self, program: &Program<'a>, expression: &Expr<'a>) -> Option<String> {
        Some(match through_constant(program, expression).kind {
            ExprKind::Int(value) => syntax::int(value),
            ExprKind::Float(value) => syntax::float(value),
            ExprKind::Bool(value) => value.to_string(),
            ExprKind::String(text) => self.string(text),
            ExprKind::Absent => "NULL".into(),
            ExprKind::Record(shape, []) => format!("(TyRef)&unit{shape}"),
            _ => return None,
        })
    }

    pub fn string(&mut self, text: &'a str) -> String {
        let next = self.strings.len();
        let number = *self.strings.entry(text).or_insert(next);
        if number == next {
            self.text += &format!("static TyString string{number} = TY_STATIC_STRING({});\n", syntax::string(text));
        }
        format!("(TyRef)&string{number}")
    }

    /// The name of a static array of `values`, if all are literals. C compiles data far faster than code.
    pub fn table(&mut self, program: &Program<'a>, values: &[Expr<'a>]) -> Option<String> {
        if values.is_empty() {
            return None;
        }
        let mut items = String::new();
        for (index, value) in values.iter().enumerate() {
            let (member, literal) = (Kind::of(value.ty, &program.types).member(), self.literal(program, value)?);
            items += &format!("{}{{.{member} = {literal}}},", if index % 8 == 0 { "\n    " } else { " " });
        }
        self.table_count += 1;
        self.text += &format!("static const TyValue table{}[] = {{{items}\n}};\n", self.table_count);
        Some(format!("table{}", self.table_count))
    }

    pub fn finish(self) -> String {
        self.text
    }
}

/// The value of a constant, so that a literal one is written where it is used and C can fold it.
fn through_constant<'e, 'a>(program: &'e Program<'a>, expression: &'e Expr<'a>) -> &'e Expr<'a> {
    if let ExprKind::Constant(id) = expression.kind { &program.constants[id].value } else { expression }
}

/// The table that tells the runtime the fields of each shape, and one shared object for each shape with none.
fn shapes(types: &Types<'_>) -> String {
    let (mut text, mut rows) = (String::new(), String::new());
    for (id, shape) in types.shapes.iter().enumerate() {
        let name = syntax::string(&types.display_shape(id, None));
        if shape.fields.is_empty() {
            text += &format!("static TyRecord unit{id} = TY_STATIC_RECORD({id});\n");
            rows += &format!("    {{{name}, 0, NULL}},\n");
            continue;
        }
        let fields = shape.fields.iter().map(|field| {
            format!("{{{}, {}}}", Kind::of(field.ty, types).name(), field.name.map_or("NULL".into(), syntax::string))
        });
        text += &format!("static const TyField fields{id}[] = {{{}}};\n", fields.collect::<Vec<_>>().join(", "));
        rows += &format!("    {{{name}, {}, fields{id}}},\n", shape.fields.len());
    }
    // The last row is there because C has no empty arrays.
    text + &format!("static const TyShape shapes[] = {{\n{rows}    {{NULL, 0, NULL}},\n}};\n")
}
