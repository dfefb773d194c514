%%
top: 'a' { auto s = R"x(}")x"; /* ' */ int n = 1'000; // } \
  } is still the comment
 }
