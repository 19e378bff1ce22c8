// An input's ambiguities, each with its two readings side by side.

/**
 * @typedef {{depth: number, label: string, token: boolean, span: Span}} RivalRow
 * @typedef {{message: string, line: number, column: number, span: Span}} Finding
 * @typedef {Finding & {rivals: RivalRow[][], choice?: Extent & {rule: string}}} Ambiguity
 *
 * As write_finding_keys in page_data.cpp gives them.
 * @typedef {{error: Finding | null, ambiguities: Ambiguity[], ambiguousPlaces: number}} Findings
 */

/**
 * @param {HTMLElement} badge
 * @param {Findings} findings
 */
function showVerdict(badge, {error, ambiguousPlaces}) {
    badge.textContent = error ? 'Rejected' : ambiguousPlaces > 0 ? 'Ambiguous' : 'Accepted';
    badge.className = `badge ${badge.textContent.toLowerCase()}`;
}

/**
 * Marks the nodes that only one of the trees has, and folds those that have none below them.
 * @param {SourceText} input
 * @param {Ambiguity} ambiguity
 */
function readingsOf(input, {rivals}) {
    if (rivals.length === 0)
        return [element('div', 'aside', 'These derivations have no different trees to show.')];
    /** @param {RivalRow} row */
    const keyOf = row => `${row.span} ${row.label}`;
    return rivals.map((rows, index) => {
        const others = new Set(rivals[1 - index].map(keyOf));
        /** @type {RivalRow[]} */
        const path = [];
        const open = new Set();
        for (const row of rows) {
            path.splice(row.depth, Infinity, row);
            if (!others.has(keyOf(row))) path.forEach(above => open.add(above));
        }
        const shown = rows.filter(row => {
            path[row.depth] = row;
            return row.depth === 0 || open.has(path[row.depth - 1]);
        });
        return element(
            'div', '', element('h3', '', index === 0 ? 'Chosen' : 'Rival'), ...shown.map(row => {
                const text =
                    row.token ? '' : '  ' + (shortLine(input.slice(...row.span)) || '(empty)');
                const label = element('span', row.token ? 'token' : 'rule', row.label);
                const line = element(
                    'span', others.has(keyOf(row)) ? '' : 'differs', label,
                    element('span', 'aside', text));
                return element('div', '', '  '.repeat(row.depth), line);
            }));
    });
}

/**
 * Fills the menu `ambiguities` and the pane `rivals`, and shows the first.
 * @param {SourceText} input
 * @param {Findings} findings
 * @param {(ambiguity: Ambiguity) => void} onChoose
 */
function showAmbiguities(input, {ambiguities, ambiguousPlaces}, onChoose) {
    const menu = /** @type {HTMLSelectElement} */ (byId('ambiguities'));
    menu.replaceChildren(...ambiguities.map(
        ({line, column, message}) =>
            new Option(`${line}:${column} ${message.replace('ambiguous: ', '')}`)));
    if (ambiguousPlaces > ambiguities.length) {
        const rest = new Option(`and ${ambiguousPlaces - ambiguities.length} more`);
        rest.disabled = true;
        menu.add(rest);
    }
    /** @param {Ambiguity} ambiguity */
    const show = ambiguity => byId('rivals').replaceChildren(...readingsOf(input, ambiguity));
    menu.onchange = () => {
        show(ambiguities[menu.selectedIndex]);
        onChoose(ambiguities[menu.selectedIndex]);
    };
    byId('ambiguity').hidden = ambiguities.length === 0;
    if (ambiguities.length > 0) show(ambiguities[0]);
}
