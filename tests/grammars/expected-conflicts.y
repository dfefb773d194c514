%expect 2
%%
e: e '+' e | 'x';
