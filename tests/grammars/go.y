%{
package main
var s = `%} "
`
%}
%union { node Node }
%token <node> NAME
%%
top: NAME { x := `}
{`; y := '{' } | '(' top ')' = { $$ = $2 }
