/* Symbols that mean something in HTML, Markdown, CSV, DOT or LaTeX. Every report must keep them as text. */
%left '+'
%%
S : '<' | '|' | '"' | '$' | '\\' | '=' | S '+' S | '\n'
  | "</script>" | "<!--" "<script>" | "<img src=x onerror=alert(1)>" | "&amp;" | "@@data@@"
  | "=1+1" ',' ';' | "\\l" "\\N" | '{' '}' '%' '#' '&' '_' '^' '~' '`' '\'' | '[' '*' "--" "[a](b)"
  | "∨" "é" "日本" "😀"
  ;
