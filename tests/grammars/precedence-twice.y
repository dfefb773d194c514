%left '+'
%right '*' '+'
%%
e: e '+' e | 'x';
