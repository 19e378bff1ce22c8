// The mode, what `check` finds, and the search for an ambiguous sentence.

/**
 * @typedef {object} Remedy
 * @property {string} title
 * @property {{file: string, span: Span, replacement: string}[]} edits
 * @property {boolean | null} changes_language
 * @property {boolean} reaches_production
 *
 * @typedef {object} CheckReply
 * @property {boolean[]} onlyAboutEll1 For each finding.
 * @property {{mode: string, ell1: boolean, diagnostics: Diagnostic[]}} check As `check` writes it.
 * @property {string} because Of the mode.
 * @property {{text: string, rule: string, file: string, line: number, column: number}[]} witnesses
 */

class CheckPanel {
    static mostFindings = 100;

    /**
     * @param {(place: Remark) => void} onPlace
     * @param {(text: string) => void} onWitness
     * @param {(remedy: Remedy) => void} onRemedy
     */
    constructor(onPlace, onWitness, onRemedy) {
        this.onRemedy = onRemedy;
        this.onPlace = onPlace;
        this.onWitness = onWitness;
        this.checker = new Asker('check', 150);
        this.searcher = new Asker('ambiguity', 300);
        this.remedier = new Asker('check', 100);
        /** @type {Draft | undefined} One that has not been searched. */
        this.unsearched = undefined;
    }

    withdraw() {
        this.checker.withdraw();
        this.searcher.withdraw();
        this.remedier.withdraw();
        this.unsearched = undefined;
        for (const id of ['check-panel', 'mode']) byId(id).classList.add('stale');
        // Its remedies are edits of a text that is gone.
        byId('findings').querySelectorAll('.remedy').forEach(row => row.remove());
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

        byId('mode').hidden = Boolean(reply.failure);
        this.showFindings(findings, reply);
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

    /** @param {Diagnostic[]} findings @param {Partial<CheckReply>} reply */
    showFindings(findings, {witnesses = [], onlyAboutEll1 = []}) {
        /** @param {Diagnostic[]} some */
        const rows = some =>
            [...some.slice(0, CheckPanel.mostFindings).map(finding => this.findingRow(finding)),
             some.length > CheckPanel.mostFindings ? 'grdp check --show all lists the others.' :
                                                     ''];
        const main = findings.filter((_, index) => !onlyAboutEll1[index]);
        const rest = findings.filter((_, index) => onlyAboutEll1[index]);
        const summary =
            element('summary', 'aside', `${counted(rest.length, 'finding')} about ELL(1) alone`);
        byId('finding-count').textContent = String(main.length || '');
        byId('findings')
            .replaceChildren(
                ...witnesses.map(witness => this.witnessRow(witness)), ...rows(main),
                rest.length > 0 ? element('details', 'finding', summary, ...rows(rest)) : '');
    }

    /** @param {Draft} draft */
    async addRemedies(draft) {
        /** @type {Reply & CheckReply | undefined} */
        const reply = await this.remedier.ask({...draft, remedies: true});
        if (reply?.check?.diagnostics.some(({remedies = []}) => remedies.length > 0))
            this.showFindings(reply.check.diagnostics, reply);
    }

    /** This and the remedies can take seconds, so they wait until somebody looks. */
    async search() {
        const [draft, pane] = [this.unsearched, byId('check-search')];
        if (!draft || byId('check-panel').hidden) return;
        this.unsearched = undefined;
        this.addRemedies(draft);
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
                note => element('pre', '', this.link(note), note.line ? ' ' : '', note.message)),
            ...(finding.remedies ?? []).map(remedy => this.remedyRow(remedy)));
    }

    /** @param {Remedy} remedy */
    remedyRow(remedy) {
        const {title, changes_language: changes, reaches_production: reaches} = remedy;
        const effect = changes === null ? 'may change' : changes ? 'changes' : 'keeps';
        return element(
            'p', 'remedy', button('', 'Apply', () => this.onRemedy(remedy)), ` ${title}`,
            element(
                'span', 'aside',
                ` (${effect} the language${reaches ? '; reaches production mode' : ''})`));
    }
}
