%token A "x" A "y"
%%
e: A | "y" | "x" A;
