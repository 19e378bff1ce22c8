// Why an input is rejected, from the JSON of `grdp explain`. Each line leads to its places.

/**
 * @typedef {{line: number, column: number, span: Span}} InputPlace
 * @typedef {InputPlace & {rule: string, file: string}} GrammarPlace
 * @typedef {GrammarPlace & {before: string, after: string}} MarkedAlternate
 *
 * @typedef {object} Explanation
 * @property {{found: string}[]} errors
 * @property {(MarkedAlternate & {read: InputPlace})[]} open
 * @property {(GrammarPlace & {read: InputPlace, could_take: string[]})[]} ended
 * @property {MarkedAlternate[]} allowed
 * @property {(MarkedAlternate & {read: InputPlace, stopped_at: InputPlace | null}) | null}
 * near_miss
 * @property {(InputPlace & {text: string, is_enough: boolean}) | null} repair
 * @property {(GrammarPlace & {reason: string})[]} suspects
 * @property {string[]} notes
 */

/** @param {GrammarPlace} place @param {SourceText[]} files @returns {Extent} */
function extentOf({file, span}, files) {
    return {file: Math.max(0, files.findIndex(({name}) => name === file)), span};
}

/**
 * Where the innermost open rule stands; if none is open, the one that has just ended.
 * @param {Explanation} explanation
 * @param {SourceText[]} files
 */
function placeOfError({open, ended}, files) {
    const place = open.at(-1) ?? ended[0];
    return place && extentOf(place, files);
}

/**
 * Fills the pane `explanation`.
 * @param {Explanation} explanation
 * @param {SourceText[]} files
 * @param {SourceText} input
 * @param {(extent: Extent | undefined, span: Span | undefined) => void} onChoose
 */
function showExplanation(explanation, files, input, onChoose) {
    const {errors, open, ended, allowed, near_miss: miss, repair, suspects, notes} = explanation;
    /**
     * If the input is read as bytes, the JSON counts those, and they are characters here.
     * @param {InputPlace} place
     * @returns {Span}
     */
    const spanOf = ({line, column, span}) => {
        const begin = input.offsetAt(line, column);
        return begin === span[0] ? span : [begin, input.offsets[span[1]]];
    };
    /** @param {string} label @param {GrammarPlace | undefined} place @param {InputPlace} [read] */
    const link = (label, place, read) => button(
        'link', label, () => onChoose(place && extentOf(place, files), read && spanOf(read)));
    /** @param {InputPlace} place */
    const at = ({line, column}) => `${line}:${column}`;
    /** @param {MarkedAlternate} place */
    const marked = ({before, after}) =>
        element('code', '', `::= ${before} `, element('b', 'dot', '•'), ` ${after}`);
    /**
     * A long table keeps a few rows, and a button for the others.
     * @param {string} heading
     * @param {(Node | string)[][]} cells
     * @param {number} first
     */
    const table = (heading, cells, first, last = 0) => {
        const rows =
            cells.map(row => element('tr', '', ...row.map(cell => element('td', '', cell))));
        const hidden = rows.slice(first, Math.max(first, rows.length - last));
        if (hidden.length > 1) {
            const more = element(
                'tr', '', element('td', ''),
                element(
                    'td', '',
                    button('link', `${hidden.length} more`, () => more.replaceWith(...hidden))));
            rows.splice(first, hidden.length, more);
        }
        return rows.length > 0 ? [element('h3', '', heading), element('table', '', ...rows)] : [];
    };
    /** @param {string} text */
    const aside = text => element('span', 'aside', text);

    byId('explanation')
        .replaceChildren(
            ...table(
                'Open rules, outermost first, with where each began',
                open.map(
                    rule => [aside(at(rule.read)), link(rule.rule, rule, rule.read), marked(rule)]),
                1, 4),
            ...table(
                'Suspects in the grammar, best first',
                suspects.map(one => [aside(`line ${one.line}`), link(one.rule, one), one.reason]),
                3),
            ...table(
                'Smallest change to the input',
                repair ? [[
                    link(at(repair), undefined, repair),
                    repair.text + (repair.is_enough ? '' : '; other errors follow')
                ]] :
                         [],
                1),
            ...table(
                'Just ended, and what each could still have taken',
                ended.map(
                    rule =>
                        [aside(at(rule.read)), link(rule.rule, rule, rule.read),
                         element('code', '', rule.could_take.join('  '))]),
                4),
            ...table(
                `Where the grammar allows ${errors[0]?.found}`,
                allowed.map(one => [aside(`line ${one.line}`), link(one.rule, one), marked(one)]),
                4),
            ...table(
                `The nearest reading that would have taken it${
                    miss?.stopped_at ? `, which ended at ${at(miss.stopped_at)}` : ''}`,
                miss ? [[aside(at(miss.read)), link(miss.rule, miss, miss.read), marked(miss)]] :
                       [],
                1),
            ...notes.map(note => element('p', 'aside', `Note: ${note}.`)));
}
