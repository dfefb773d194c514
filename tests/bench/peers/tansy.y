%start Program
%parse-param cx: &Context<'input>
%left 'BarBar'
%left 'AmpersandAmpersand'
%nonassoc 'EqualsEquals' 'BangEquals' 'Less' 'LessEquals' 'Greater' 'GreaterEquals'
%left 'Bar'
%left 'Caret'
%left 'Ampersand'
%left 'LessLess' 'GreaterGreater'
%left 'Plus' 'Minus'
%left 'Star' 'Slash' 'Percent'
%nonassoc 'PREFIX'
%nonassoc 'LeftParen' 'LeftBracket' 'Dot'
%expect-unused 'PREFIX'
%%

Program -> Program<'input>
    : Items { Program { items: $1.into_bump_slice(), span: span($span) } }
    | %empty { Program { items: &[], span: span($span) } }
    ;

Items -> List<'input, Item<'input>>
    : Item { cx.list($1) }
    | Items Item { pushed($1, $2) }
    ;

Item -> Item<'input>
    : 'KwImport' 'String' 'Semicolon'
        { Item::Import(cx.alloc(Import { path: cx.text(token($2)), span: span($span) })) }
    | 'KwConst' 'Name' 'Colon' Type 'Equals' Expr 'Semicolon'
        { Item::Const(cx.alloc(Const { name: cx.name(token($2)), ty: $4, value: $6, span: span($span) })) }
    | 'KwStruct' 'Name' 'LeftBrace' TypedNames 'RightBrace'
        { Item::Struct(cx.alloc(Struct { name: cx.name(token($2)), fields: $4, span: span($span) })) }
    | 'KwStruct' 'Name' 'LeftBrace' 'RightBrace'
        { Item::Struct(cx.alloc(Struct { name: cx.name(token($2)), fields: &[], span: span($span) })) }
    | 'KwEnum' 'Name' 'LeftBrace' Variants 'RightBrace'
        { Item::Enum(cx.alloc(Enum { name: cx.name(token($2)), variants: $4, span: span($span) })) }
    | 'KwEnum' 'Name' 'LeftBrace' 'RightBrace'
        { Item::Enum(cx.alloc(Enum { name: cx.name(token($2)), variants: &[], span: span($span) })) }
    | 'KwFn' 'Name' 'LeftParen' TypedNames 'RightParen' Block
        { Item::Function(cx.alloc(Function { name: cx.name(token($2)), parameters: $4, result: None, body: cx.alloc($6), span: span($span) })) }
    | 'KwFn' 'Name' 'LeftParen' 'RightParen' Block
        { Item::Function(cx.alloc(Function { name: cx.name(token($2)), parameters: &[], result: None, body: cx.alloc($5), span: span($span) })) }
    | 'KwFn' 'Name' 'LeftParen' TypedNames 'RightParen' 'MinusGreater' Type Block
        { Item::Function(cx.alloc(Function { name: cx.name(token($2)), parameters: $4, result: Some($7), body: cx.alloc($8), span: span($span) })) }
    | 'KwFn' 'Name' 'LeftParen' 'RightParen' 'MinusGreater' Type Block
        { Item::Function(cx.alloc(Function { name: cx.name(token($2)), parameters: &[], result: Some($6), body: cx.alloc($7), span: span($span) })) }
    ;

TypedName -> TypedName<'input>
    : 'Name' 'Colon' Type { TypedName { name: cx.name(token($1)), ty: $3, span: span($span) } }
    ;

Variant -> Variant<'input>
    : 'Name' { Variant { name: cx.name(token($1)), payload: None, span: span($span) } }
    | 'Name' 'LeftParen' Types 'RightParen'
        { Variant { name: cx.name(token($1)), payload: Some($3), span: span($span) } }
    ;

Type -> Type<'input>
    : 'Name' { Type::Named(cx.alloc(TypeNamed { module: None, name: cx.name(token($1)), span: span($span) })) }
    | 'Name' 'Dot' 'Name'
        { Type::Named(cx.alloc(TypeNamed { module: Some(cx.name(token($1))), name: cx.name(token($3)), span: span($span) })) }
    | 'LeftBracket' Type 'RightBracket' { Type::Array(cx.alloc(TypeArray { item: $2, span: span($span) })) }
    | 'LeftBracket' Type 'Colon' Type 'RightBracket'
        { Type::Map(cx.alloc(TypeMap { key: $2, value: $4, span: span($span) })) }
    | Type 'Question' { Type::Optional(cx.alloc(TypeOptional { inner: $1, span: span($span) })) }
    ;

Block -> Block<'input>
    : 'LeftBrace' Stmts 'RightBrace' { Block { statements: $2.into_bump_slice(), span: span($span) } }
    | 'LeftBrace' 'RightBrace' { Block { statements: &[], span: span($span) } }
    ;

Stmts -> List<'input, Stmt<'input>>
    : Stmt { cx.list($1) }
    | Stmts Stmt { pushed($1, $2) }
    ;

Stmt -> Stmt<'input>
    : Binder 'Name' 'Equals' Expr 'Semicolon'
        { Stmt::Declare(cx.alloc(StmtDeclare { binder: $1, name: cx.name(token($2)), ty: None, value: $4, span: span($span) })) }
    | Binder 'Name' 'Colon' Type 'Equals' Expr 'Semicolon'
        { Stmt::Declare(cx.alloc(StmtDeclare { binder: $1, name: cx.name(token($2)), ty: Some($4), value: $6, span: span($span) })) }
    | Expr 'Equals' Expr 'Semicolon'
        { Stmt::Assign(cx.alloc(StmtAssign { target: $1, value: $3, span: span($span) })) }
    | Expr UpdateOperator Expr 'Semicolon'
        { Stmt::Update(cx.alloc(StmtUpdate { target: $1, op: $2, value: $3, span: span($span) })) }
    | Expr 'Semicolon' { Stmt::Evaluate(cx.alloc(StmtEvaluate { value: $1, span: span($span) })) }
    | 'KwIf' Branch Branches 
        { Stmt::If(cx.alloc(StmtIf { first: cx.alloc($2), others: $3.into_bump_slice(), otherwise: None, span: span($span) })) }
    | 'KwIf' Branch 
        { Stmt::If(cx.alloc(StmtIf { first: cx.alloc($2), others: &[], otherwise: None, span: span($span) })) }
    | 'KwIf' Branch Branches 'KwElse' Block
        { Stmt::If(cx.alloc(StmtIf { first: cx.alloc($2), others: $3.into_bump_slice(), otherwise: Some(cx.alloc($5)), span: span($span) })) }
    | 'KwIf' Branch 'KwElse' Block
        { Stmt::If(cx.alloc(StmtIf { first: cx.alloc($2), others: &[], otherwise: Some(cx.alloc($4)), span: span($span) })) }
    | 'KwWhile' Condition Block
        { Stmt::While(cx.alloc(StmtWhile { condition: $2, body: cx.alloc($3), span: span($span) })) }
    | 'KwFor' 'Name' 'KwIn' Sequence Block
        { Stmt::For(cx.alloc(StmtFor { name: cx.name(token($2)), sequence: $4, body: cx.alloc($5), span: span($span) })) }
    | 'KwMatch' Expr 'LeftBrace' Arms 'RightBrace'
        { Stmt::Match(cx.alloc(StmtMatch { subject: $2, arms: $4.into_bump_slice(), span: span($span) })) }
    | 'KwMatch' Expr 'LeftBrace' 'RightBrace'
        { Stmt::Match(cx.alloc(StmtMatch { subject: $2, arms: &[], span: span($span) })) }
    | 'KwReturn' 'Semicolon' { Stmt::Return(cx.alloc(StmtReturn { value: None, span: span($span) })) }
    | 'KwReturn' Expr 'Semicolon' { Stmt::Return(cx.alloc(StmtReturn { value: Some($2), span: span($span) })) }
    | 'KwBreak' 'Semicolon' { Stmt::Break(span($span)) }
    | 'KwContinue' 'Semicolon' { Stmt::Continue(span($span)) }
    | Block { Stmt::Block(cx.alloc($1)) }
    ;

Binder -> Binder
    : 'KwLet' { Binder::Let(token($1)) }
    | 'KwVar' { Binder::Var(token($1)) }
    ;

UpdateOperator -> Operator
    : 'PlusEquals' { Operator::Add(token($1)) }
    | 'MinusEquals' { Operator::Subtract(token($1)) }
    | 'StarEquals' { Operator::Multiply(token($1)) }
    | 'SlashEquals' { Operator::Divide(token($1)) }
    | 'PercentEquals' { Operator::Remainder(token($1)) }
    | 'AmpersandEquals' { Operator::BitAnd(token($1)) }
    | 'BarEquals' { Operator::BitOr(token($1)) }
    | 'CaretEquals' { Operator::BitXor(token($1)) }
    | 'LessLessEquals' { Operator::ShiftLeft(token($1)) }
    | 'GreaterGreaterEquals' { Operator::ShiftRight(token($1)) }
    ;

Branch -> Branch<'input>
    : Condition Block { Branch { condition: $1, body: cx.alloc($2), span: span($span) } }
    ;

Branches -> List<'input, Branch<'input>>
    : 'KwElse' 'KwIf' Branch { cx.list($3) }
    | Branches 'KwElse' 'KwIf' Branch { pushed($1, $4) }
    ;

Condition -> Condition<'input>
    : Expr { Condition::Test(cx.alloc(ConditionTest { value: $1, span: span($span) })) }
    | 'KwLet' Pattern 'Equals' Expr
        { Condition::Let(cx.alloc(ConditionLet { pattern: $2, subject: $4, span: span($span) })) }
    ;

Sequence -> Sequence<'input>
    : Expr { Sequence::Items(cx.alloc(SequenceItems { array: $1, span: span($span) })) }
    | Expr 'DotDot' Expr { Sequence::Range(cx.alloc(SequenceRange { start: $1, end: $3, span: span($span) })) }
    | Expr 'DotDotEquals' Expr
        { Sequence::InclusiveRange(cx.alloc(SequenceInclusiveRange { start: $1, end: $3, span: span($span) })) }
    ;

Arm -> Arm<'input>
    : Pattern 'EqualsGreater' Block { Arm { pattern: $1, guard: None, body: cx.alloc($3), span: span($span) } }
    | Pattern 'EqualsGreater' Block 'Comma'
        { Arm { pattern: $1, guard: None, body: cx.alloc($3), span: span($span) } }
    | Pattern 'KwIf' Expr 'EqualsGreater' Block
        { Arm { pattern: $1, guard: Some($3), body: cx.alloc($5), span: span($span) } }
    | Pattern 'KwIf' Expr 'EqualsGreater' Block 'Comma'
        { Arm { pattern: $1, guard: Some($3), body: cx.alloc($5), span: span($span) } }
    ;

Arms -> List<'input, Arm<'input>>
    : Arm { cx.list($1) }
    | Arms Arm { pushed($1, $2) }
    ;

Pattern -> Pattern<'input>
    : SinglePattern { $1 }
    | SinglePattern Others
        { Pattern::Either(cx.alloc(PatternEither { first: $1, others: $2.into_bump_slice(), span: span($span) })) }
    ;

Others -> List<'input, Pattern<'input>>
    : 'Bar' SinglePattern { cx.list($2) }
    | Others 'Bar' SinglePattern { pushed($1, $3) }
    ;

SinglePattern -> Pattern<'input>
    : 'Name' { Pattern::Binding(cx.alloc(PatternBinding { name: cx.name(token($1)), span: span($span) })) }
    | Literal { Pattern::Literal(cx.alloc($1)) }
    | 'Minus' 'Integer'
        { Pattern::Negative(cx.alloc(PatternNegative { digits: cx.text(token($2)), span: span($span) })) }
    | 'KwNone' { Pattern::Absent(token($1)) }
    | 'KwSome' 'LeftParen' Pattern 'RightParen'
        { Pattern::Present(cx.alloc(PatternPresent { inner: $3, span: span($span) })) }
    | 'Name' 'Dot' 'Name'
        { Pattern::Variant(cx.alloc(PatternVariant { module: None, ty: cx.name(token($1)), name: cx.name(token($3)), payload: None, span: span($span) })) }
    | 'Name' 'Dot' 'Name' 'LeftParen' Patterns 'RightParen'
        { Pattern::Variant(cx.alloc(PatternVariant { module: None, ty: cx.name(token($1)), name: cx.name(token($3)), payload: Some($5), span: span($span) })) }
    | 'Name' 'Dot' 'Name' 'Dot' 'Name'
        { Pattern::Variant(cx.alloc(PatternVariant { module: Some(cx.name(token($1))), ty: cx.name(token($3)), name: cx.name(token($5)), payload: None, span: span($span) })) }
    | 'Name' 'Dot' 'Name' 'Dot' 'Name' 'LeftParen' Patterns 'RightParen'
        { Pattern::Variant(cx.alloc(PatternVariant { module: Some(cx.name(token($1))), ty: cx.name(token($3)), name: cx.name(token($5)), payload: Some($7), span: span($span) })) }
    ;

Expr -> Expr<'input>
    : Expr 'Star' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::Multiply(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'Slash' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::Divide(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'Percent' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::Remainder(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'Plus' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::Add(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'Minus' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::Subtract(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'LessLess' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::ShiftLeft(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'GreaterGreater' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::ShiftRight(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'Ampersand' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::BitAnd(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'Caret' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::BitXor(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'Bar' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::BitOr(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'EqualsEquals' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::Equal(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'BangEquals' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::NotEqual(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'Less' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::Less(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'LessEquals' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::LessOrEqual(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'Greater' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::Greater(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'GreaterEquals' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::GreaterOrEqual(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'AmpersandAmpersand' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::And(token($2)), rhs: $3, span: span($span) })) }
    | Expr 'BarBar' Expr
        { Expr::Binary(cx.alloc(ExprBinary { lhs: $1, op: Operator::Or(token($2)), rhs: $3, span: span($span) })) }
    | 'Minus' Expr %prec 'PREFIX'
        { Expr::Prefix(cx.alloc(ExprPrefix { op: PrefixOperator::Negate(token($1)), operand: $2, span: span($span) })) }
    | 'Bang' Expr %prec 'PREFIX'
        { Expr::Prefix(cx.alloc(ExprPrefix { op: PrefixOperator::Not(token($1)), operand: $2, span: span($span) })) }
    | 'Tilde' Expr %prec 'PREFIX'
        { Expr::Prefix(cx.alloc(ExprPrefix { op: PrefixOperator::Complement(token($1)), operand: $2, span: span($span) })) }
    | Expr 'LeftParen' Arguments 'RightParen'
        { Expr::Call(cx.alloc(ExprCall { callee: $1, arguments: $3, span: span($span) })) }
    | Expr 'LeftParen' 'RightParen'
        { Expr::Call(cx.alloc(ExprCall { callee: $1, arguments: &[], span: span($span) })) }
    | Expr 'LeftBracket' Expr 'RightBracket'
        { Expr::Index(cx.alloc(ExprIndex { target: $1, index: $3, span: span($span) })) }
    | Expr 'Dot' 'Name'
        { Expr::Member(cx.alloc(ExprMember { target: $1, name: cx.name(token($3)), span: span($span) })) }
    | 'Name' { Expr::Name(cx.alloc(ExprName { name: cx.name(token($1)), span: span($span) })) }
    | Literal { Expr::Literal(cx.alloc($1)) }
    | 'KwNone' { Expr::Absent(token($1)) }
    | 'KwSome' 'LeftParen' Expr 'RightParen'
        { Expr::Present(cx.alloc(ExprPresent { inner: $3, span: span($span) })) }
    | 'LeftBracket' Exprs 'RightBracket' { Expr::Array(cx.alloc(ExprArray { items: $2, span: span($span) })) }
    | 'LeftBracket' 'RightBracket' { Expr::Array(cx.alloc(ExprArray { items: &[], span: span($span) })) }
    | 'LeftBracket' Entries 'RightBracket' { Expr::Map(cx.alloc(ExprMap { entries: $2, span: span($span) })) }
    | 'LeftBracket' 'Colon' 'RightBracket' { Expr::EmptyMap(span($span)) }
    | 'LeftParen' Expr 'RightParen' { Expr::Group(cx.alloc(ExprGroup { inner: $2, span: span($span) })) }
    ;

Argument -> Argument<'input>
    : Expr { Argument { label: None, value: $1, span: span($span) } }
    | 'Name' 'Colon' Expr { Argument { label: Some(cx.name(token($1))), value: $3, span: span($span) } }
    ;

Entry -> Entry<'input>
    : Expr 'Colon' Expr { Entry { key: $1, value: $3, span: span($span) } }
    ;

Literal -> Literal<'input>
    : 'Integer' { Literal::Integer(cx.text(token($1))) }
    | 'Float' { Literal::Float(cx.text(token($1))) }
    | 'String' { Literal::String(cx.text(token($1))) }
    | 'Character' { Literal::Character(cx.text(token($1))) }
    | 'KwTrue' { Literal::True(token($1)) }
    | 'KwFalse' { Literal::False(token($1)) }
    ;

TypedNamesList -> List<'input, TypedName<'input>>
    : TypedName { cx.list($1) }
    | TypedNamesList 'Comma' TypedName { pushed($1, $3) }
    ;

TypedNames -> &'input [TypedName<'input>]
    : TypedNamesList { $1.into_bump_slice() }
    | TypedNamesList 'Comma' { $1.into_bump_slice() }
    ;

VariantsList -> List<'input, Variant<'input>>
    : Variant { cx.list($1) }
    | VariantsList 'Comma' Variant { pushed($1, $3) }
    ;

Variants -> &'input [Variant<'input>]
    : VariantsList { $1.into_bump_slice() }
    | VariantsList 'Comma' { $1.into_bump_slice() }
    ;

TypesList -> List<'input, Type<'input>>
    : Type { cx.list($1) }
    | TypesList 'Comma' Type { pushed($1, $3) }
    ;

Types -> &'input [Type<'input>]
    : TypesList { $1.into_bump_slice() }
    | TypesList 'Comma' { $1.into_bump_slice() }
    ;

PatternsList -> List<'input, Pattern<'input>>
    : Pattern { cx.list($1) }
    | PatternsList 'Comma' Pattern { pushed($1, $3) }
    ;

Patterns -> &'input [Pattern<'input>]
    : PatternsList { $1.into_bump_slice() }
    | PatternsList 'Comma' { $1.into_bump_slice() }
    ;

ArgumentsList -> List<'input, Argument<'input>>
    : Argument { cx.list($1) }
    | ArgumentsList 'Comma' Argument { pushed($1, $3) }
    ;

Arguments -> &'input [Argument<'input>]
    : ArgumentsList { $1.into_bump_slice() }
    | ArgumentsList 'Comma' { $1.into_bump_slice() }
    ;

ExprsList -> List<'input, Expr<'input>>
    : Expr { cx.list($1) }
    | ExprsList 'Comma' Expr { pushed($1, $3) }
    ;

Exprs -> &'input [Expr<'input>]
    : ExprsList { $1.into_bump_slice() }
    | ExprsList 'Comma' { $1.into_bump_slice() }
    ;

EntriesList -> List<'input, Entry<'input>>
    : Entry { cx.list($1) }
    | EntriesList 'Comma' Entry { pushed($1, $3) }
    ;

Entries -> &'input [Entry<'input>]
    : EntriesList { $1.into_bump_slice() }
    | EntriesList 'Comma' { $1.into_bump_slice() }
    ;
%%
use crate::tansy::generated::ast::*;
use crate::peers::{Context, List, pushed, span, token};
