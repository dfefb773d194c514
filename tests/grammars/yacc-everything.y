/* Everything that a Bison file may hold, with braces and quotes wherever they could mislead. */
%require "3.8"
%{
#include <stdio.h> /* %} is not the end here */
static const char *closer = "%} nor here";
%}
%language "c++" %skeleton "glr.cc"
%define api.value.type {union { int number; }}
%define api.prefix {every}
%define parse.error verbose
%define lr.type ielr;
%code requires { struct pair { int a, b; }; }
%code { const char c = '}', q = '\''; // }
}
%param { int depth } { char quote }
%locations %verbose %debug %header "every.h" %token_table
%initial-action { @$.begin.line = 1; }
%printer { yyo << '{' << $$; } <int> NUMBER <*> <>;
%expect 2
%expect-rr 0
%glr-parser

%token END 0 "end of file"
%token <int> NUMBER 300 _("number") <std::map<int, std::vector<int>>> TABLE "table"
%token <auto (*)() -> int> my.token-name 0x200
%left "+" '-'
%token PLUS "+"
%precedence NEGATIVE
%nonassoc '<' ;;
%nterm <int> expression
%type <int> input

%%
input[result]: %empty { $result = 0; } | input line { $result = $1 + 1'0'0; }

%token LATE;

line /* before the colon */ : '\n' | expression '\012' { puts("}\"{"); } ;;
    | error '\x0a' { yyerrok; }
    | "if" expression <int>{ $$ = 1; }[first] { /* } */ } line
    ; | "if" expression LATE line else.part
    | YYUNDEF

else.part: %empty | "else" line

expression
    : NUMBER[n] | "table" | my.token-name %?{ depth < 9 } '\'' '\\' '"'
    | expression[left] "+" expression[right] { $$ = $left + $right; } %dprec 1
    | expression '-' expression { <% %> }
    | expression '<' expression
    | '-' expression { $$ = -$2; } %prec NEGATIVE
    | "number" "undeclared" '{' '}'
%%
The rest is not read: { %% @
