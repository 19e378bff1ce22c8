// The mode, what `check` finds, and the search for an ambiguous sentence.

/**
 * @typedef {object} CheckReply
 * @property {{mode: string, ell1: boolean, diagnostics: Diagnostic[]}} check As `check` writes it.
 * @property {string} because Of the mode.
 * @property {{text: string, rule: string, file: string, line: number, column: number}[]} witnesses
 */

class CheckPanel {
    static mostFindings = 100;

    /** @param {(place: Remark) => void} onPlace @param {(text: string) => void} onWitness */
    constructor(onPlace, onWitness) {
        this.onPlace = onPlace;
        this.onWitness = onWitness;
        this.checker = new Asker('check', 150);
        this.searcher = new Asker('ambiguity', 300);
        /** @type {Draft | undefined} One that has not been searched. */
        this.unsearched = undefined;
    }

    withdraw() {
        this.checker.withdraw();
        this.searcher.withdraw();
        this.unsearched = undefined;
        for (const id of ['check-panel', 'mode']) byId(id).classList.add('stale');
    }

    /**
     * Gives the findings, unless the question is withdrawn.
     * @param {Draft} draft
     */
    async check(draft) {
        /** @type {Reply & CheckReply | undefined} */
        const reply = await this.checker.ask(draft);
        if (!reply) return undefined;
        const findings = reply.faults ?? reply.check?.diagnostics ?? [];
        byId('check-panel').classList.remove('stale');
        byId('check-search').replaceChildren();
        byId('finding-count').textContent = String(findings.length || '');
        byId('mode').hidden = Boolean(reply.failure);
        byId('findings')
            .replaceChildren(
                ...(reply.witnesses ?? []).map(witness => this.witnessRow(witness)),
                ...findings.slice(0, CheckPanel.mostFindings)
                    .map(finding => this.findingRow(finding)));
        if (findings.length > CheckPanel.mostFindings)
            byId('findings')
                .append(element('p', 'finding aside', 'grdp check --show all lists more.'));
        if (reply.failure) {
            byId('check-summary')
                .replaceChildren(element(
                    'span', 'failed', reply.faults ? 'The grammar does not load.' : reply.failure));
            return findings;
        }
        const {mode} = reply.check;
        byId('mode').textContent = `${mode} mode`;
        byId('mode').className = mode === 'production' ? 'badge accepted' : 'badge idle';
        byId('check-summary')
            .replaceChildren(element(
                'p', '', 'It runs in ', element('b', '', `${mode} mode`),
                `, because ${reply.because}.`));
        this.unsearched = draft;
        this.search();
        return findings;
    }

    /** It can take seconds, so it waits until somebody looks. */
    async search() {
        const [draft, pane] = [this.unsearched, byId('check-search')];
        if (!draft || byId('check-panel').hidden) return;
        this.unsearched = undefined;
        pane.replaceChildren(element('p', 'aside', 'Searching for an ambiguous sentence…'));
        /** @type {Reply & {proof: string, text: string | null, noneBelow: number} | undefined} */
        const reply = await this.searcher.ask(draft);
        if (!reply) return;
        const {failure, proof, text, noneBelow} = reply;
        const shorter = noneBelow > 0 ? ` of fewer than ${counted(noneBelow, 'token')}` : '';
        const outcome = failure ? [`The search for an ambiguity stopped: ${failure}`] :
            text !== null       ? ['It is ', element('b', '', 'ambiguous'), ': ', this.witness(text)] :
            proof               ? ['It is ', element('b', '', 'unambiguous'), `, because ${proof}.`] :
                                  [`No ambiguous sentence${shorter} was found, and there is no proof.`];
        pane.replaceChildren(element('p', '', ...outcome));
    }

    /** @param {string} text */
    witness(text) {
        const made =
            button('witness', shortLine(text).trim() || '(empty)', () => this.onWitness(text));
        made.title = 'Make this the input';
        return made;
    }

    /** @param {Remark} place */
    link(place) {
        return place.line ?
            button('link', `${place.line}:${place.column}`, () => this.onPlace(place)) :
            '';
    }

    /** @param {CheckReply['witnesses'][0]} witness */
    witnessRow(witness) {
        return element(
            'div', 'finding', this.link({...witness, message: ''}),
            `A match in ${witness.rule} could end, and yet goes on, in `,
            this.witness(witness.text));
    }

    /** @param {Diagnostic} finding */
    findingRow(finding) {
        return element(
            'div', 'finding', this.link(finding),
            element(
                'span', finding.severity === 'error' ? 'failed' : finding.severity,
                finding.message),
            element('span', 'aside', ` [${finding.name}]`),
            ...finding.notes.map(
                note => element('pre', '', this.link(note), note.line ? ' ' : '', note.message)));
    }
}
