%token IF X ELSE
%%
stmt: IF stmt opt_else | X ;
opt_else: /* empty */
  | ELSE stmt
  ;
