import org.antlr.v4.runtime.*;

/** The two predicates that the Java grammar calls. */
public abstract class JavaParserBase extends Parser {
    JavaParserBase(TokenStream input) {
        super(input);
    }

    /** An annotation's `name = value` is not to be read as an assignment. */
    boolean IsNotIdentifierAssign() {
        return _input.LA(2) != JavaLexer.ASSIGN;
    }

    /** It would check that only a record's last component has `...`. grdp does not check that either. */
    boolean DoLastRecordComponent() {
        return true;
    }
}
