[A-Za-z][A-Za-z0-9]*                        return T_NAME;
[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?         return T_NUMBER;
'([^'\n]|'')+'                              return T_STRING;
\{[^}]*\}|\(\*([^*]|\*+[^*)])*\*+\)         ;
.                                           return yytext[0];
