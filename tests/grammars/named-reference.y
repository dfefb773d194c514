%token X
%%
s: '(' X ')' s[body] { use($body); } | '(' X ')' s ':' s | X;
