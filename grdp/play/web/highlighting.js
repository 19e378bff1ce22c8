// Colours for the editors, as modes of CodeMirror.

/** @type {any} */
const codeMirror = Reflect.get(window, 'CodeMirror');

/**
 * By the engine's number for the notation: its comments to the end of a line, and the brackets that
 * may hold several lines.
 * @type {[RegExp, string[][]][]}
 */
const notations = [
    [/^\/\/.*/, [['(*', '*)'], ['/*', '*/'], ['[*', '*]']]],  // .bnf
    [/^\/\/.*/, [['/*', '*/']]],                              // ANTLR
    [/^;.*/, []],                                             // ABNF
    [/^$/, [['/*', '*/']]],                                   // W3C
    [/^$/, [['(*', '*)']]],                                   // ISO
    [/^\/\/.*/, [['/*', '*/'], ['%{', '%}']]],                // Yacc
    [/^\/\/.*/, []],                                          // textbook
];

/** @type {[RegExp, string | null][]} */
const grammarWords = [
    [/^(?:'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*")/, 'string'],
    [/^\/(?![\s/])(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\])+\//, 'string'],
    [/^::=/, 'punctuation'],
    [/^(?::|->\s*)\p{Ll}\w*/u, 'field'],
    [/^(?:%\w[\w.-]*|\p{Lu}[\p{Lu}\d_]+(?![\p{L}\w]))/u, 'keyword'],
    [/^[\p{L}_][\p{L}\w]*(?=\s*::=)/u, 'def'],
    [/^[\p{L}_][\p{L}\w]*/u, null],
    [/^\d+/, 'number'],
];

codeMirror.defineMode('grammar', (/** @type {object} */ _, {notation = 0}) => {
    const [lineComment, brackets] = notations[notation] ?? notations[0];
    return {
        startState: () => ({closer: ''}),
        /** @param {any} stream @param {{closer: string}} state */
        token(stream, state) {
            state.closer ||= brackets.find(([opener]) => stream.match(opener))?.[1] ?? '';
            if (state.closer) {
                if (stream.skipTo(state.closer)) {
                    stream.match(state.closer);
                    state.closer = '';
                } else {
                    stream.skipToEnd();
                }
                return 'comment';
            }
            if (stream.eatSpace()) return null;
            if (stream.match(lineComment)) return 'comment';
            if (stream.sol() && stream.match(/^\p{Ll}[\p{L}\w-]*(?=\s*(?:$|[:=→]|->))/u))
                return 'def';
            const word = grammarWords.find(([pattern]) => stream.match(pattern));
            if (!word) stream.next();
            return word ? word[1] : 'punctuation';
        },
    };
});

/**
 * An overlay that colours an input by the grammar's own tokens. A line that has changed since
 * stays plain.
 * @param {SourceText} source
 * @param {string} packed As write_highlights in parse_data.cpp gives them.
 */
function inputColours(source, packed) {
    const names = ['', 'keyword', 'punctuation', 'number', 'string', 'comment'];
    /** @type {{begin: number, end: number, style: string}[]} */
    const pieces = [];
    for (let numbers = new NumberReader(packed), offset = 0; !numbers.isDone;) {
        const begin = offset + numbers.difference();
        offset = begin + numbers.next();
        pieces.push({begin, end: offset, style: names[numbers.next()]});
    }
    return {
        /** @param {any} stream */
        token(stream) {
            const start = source.lineStarts[stream.lineOracle.line];
            const offset = source.offsets[start + stream.pos];
            const piece = pieces[firstWhere(pieces.length, i => pieces[i].end > offset)];
            if (!piece || (stream.sol() && !source.text.startsWith(stream.string, start))) {
                stream.skipToEnd();
                return null;
            }
            const isInside = piece.begin <= offset;
            const end = source.indexOf(isInside ? piece.end : piece.begin) - start;
            stream.pos = Math.min(stream.string.length, Math.max(stream.pos + 1, end));
            return isInside ? piece.style : null;
        }
    };
}
