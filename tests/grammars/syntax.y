%tokn A
%%
s: 'a' %empty;
