// What a grammar in W3C EBNF takes from XML.
#pragma once

#include "notation/ebnf/w3c_syntax.hpp"

namespace grd::ebnf {

// Puts the lexical productions of XML 1.0 and its namespaces in place of the links to them.
void follow_links_to_xml(W3cGrammar& grammar, GrammarBuilder& builder);

// Makes each `[^...]` match only a `Char`, if the grammar defines that as its set of characters.
void narrow_negations_to_char(W3cGrammar& grammar, const GrammarGraph& graph);

}  // namespace grd::ebnf
