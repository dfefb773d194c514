%token ID
%left '+'
%%
e: e '+' e | e '*' e | e '=' e | '!' e | e '[' e ']' | ID;
