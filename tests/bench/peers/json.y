%start Value
%parse-param cx: &Context<'input>
%%

Value -> Value<'input>
    : 'LeftBrace' 'RightBrace' { Value::Object(cx.alloc(ValueObject { members: &[], span: span($span) })) }
    | 'LeftBrace' Members 'RightBrace'
        { Value::Object(cx.alloc(ValueObject { members: $2.into_bump_slice(), span: span($span) })) }
    | 'LeftBracket' 'RightBracket' { Value::Array(cx.alloc(ValueArray { items: &[], span: span($span) })) }
    | 'LeftBracket' Values 'RightBracket'
        { Value::Array(cx.alloc(ValueArray { items: $2.into_bump_slice(), span: span($span) })) }
    | 'String' { Value::String(cx.text(token($1))) }
    | 'Number' { Value::Number(cx.text(token($1))) }
    | 'KwTrue' { Value::True(token($1)) }
    | 'KwFalse' { Value::False(token($1)) }
    | 'KwNull' { Value::Null(token($1)) }
    ;

Member -> Member<'input>
    : 'String' 'Colon' Value { Member { key: cx.text(token($1)), value: $3, span: span($span) } }
    ;

Members -> List<'input, Member<'input>>
    : Member { cx.list($1) }
    | Members 'Comma' Member { pushed($1, $3) }
    ;

Values -> List<'input, Value<'input>>
    : Value { cx.list($1) }
    | Values 'Comma' Value { pushed($1, $3) }
    ;
%%
use crate::json::generated::ast::*;
use crate::peers::{Context, List, pushed, span, token};
