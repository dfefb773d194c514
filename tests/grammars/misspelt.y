%token NUMBER
%%
expression: expresion NUMBER | NUMBR;
