/* LR(1) but not LALR(1). */
%token C
%%
start: 'a' first 'd' | 'a' second 'e' | 'b' second 'd' | 'b' first 'e';
first: C { one(); };
second: C { two(); };
