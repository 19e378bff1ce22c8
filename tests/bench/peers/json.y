/* A deterministic recogniser for the language of samples/json/json.bnf. */
%code {
int yylex(void);
void yyerror(const char* message);
}
%token STRING NUMBER TRUE FALSE NIL
%%
value: object | array | STRING | NUMBER | TRUE | FALSE | NIL;
object: '{' '}' | '{' members '}';
members: member | members ',' member;
member: STRING ':' value;
array: '[' ']' | '[' values ']';
values: value | values ',' value;
