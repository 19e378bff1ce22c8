/* The tokens of samples/json/json.bnf. */
%option noyywrap nounput noinput never-interactive 8bit
%{
#include "parser.h"
%}
%%
[ \t\n\r]+                                                    ;
\"([^"\\\x00-\x1F]|\\["\\/bfnrt]|\\u[0-9A-Fa-f]{4})*\"        return STRING;
-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][+-]?[0-9]+)?                return NUMBER;
"true"                                                        return TRUE;
"false"                                                       return FALSE;
"null"                                                        return NIL;
[{}\[\]:,]                                                    return yytext[0];
.                                                             return YYUNDEF;
