// The trace tree with its filters and keys, in the elements of trace-view.html.

class TraceView {
    /**
     * @param {(node: TraceNode, to: number) => void} onSelect With the end of what it read.
     * @param {(node: TraceNode) => void} [fetch] Asked for what a folded node or a gap holds.
     */
    constructor(onSelect, fetch) {
        this.onSelect = onSelect;
        this.fetch = fetch;
        const nothing = {tokens: '', nodes: '', sites: [], capped: false};
        this.model = new TraceModel(nothing, new SourceText({name: '', text: ''}));
        this.pane = new TreePane(byId('tree'), id => this.select(this.model.nodes[id]));
        this.hideBox = /** @type {HTMLInputElement} */ (byId('hide-failures'));
        this.ruleMenu = /** @type {HTMLSelectElement} */ (byId('rule'));
        /** The position whose attempts are stepped through, or -1. */
        this.chosen = -1;
        /** @type {TraceNode[]} The nodes that start there. */
        this.tried = [];
        /** @type {TraceNode[]} Where jumps were made from. */
        this.history = [];
        this.hideBox.onchange = this.ruleMenu.onchange = () => {
            this.pane.layOut();
            this.pane.draw();
            this.pane.step(0);
        };
        byId('furthest').onclick = () => this.jumpTo(this.model.nearestToError());
        byId('tried-back').onclick = () => this.stepThroughTried(-1);
        byId('tried-on').onclick = () => this.stepThroughTried(1);
        this.pane.list.addEventListener('click', event => {
            if (/** @type {HTMLElement} */ (event.target).className === 'follow') this.follow();
        });
    }

    get selected() { return this.model.nodes[this.pane.selected]; }

    /** @param {TraceModel} model */
    show(model) {
        this.model = model;
        this.chosen = -1;
        this.tried = [];
        this.history = [];
        this.refresh();
    }

    /** @param {TraceNode} leaf @param {TraceData} data A trace of its call. */
    graft(leaf, data) {
        const old = this.pane.folded;
        const added = this.model.graft(leaf, data);
        const folded = new Uint8Array(old.length + added);
        folded.set(old.subarray(0, leaf.id));
        folded.set(old.subarray(leaf.id + 1), leaf.id + 1 + added);
        this.tried = this.model.triedAt(this.chosen);
        this.refresh(folded);
        this.select(leaf);
    }

    /** @param {Uint8Array} [folded] */
    refresh(folded) {
        const {nodes} = this.model;
        const rules = new Set(nodes.flatMap(({site}) => site.kind === 'rule' ? [site.label] : []));
        const shown = rules.has(this.ruleMenu.value) ? this.ruleMenu.value : '';
        this.ruleMenu.replaceChildren(
            new Option('All rules', ''), ...[...rules].sort().map(rule => new Option(rule, rule)));
        this.ruleMenu.value = shown;
        byId('size').textContent = counted(nodes.length, 'node');
        byId('furthest').toggleAttribute('disabled', !this.model.nearestToError());
        this.pane.show(
            {
                size: nodes.length,
                parentOf: id => nodes[id].parent,
                nextOf: id => nodes[id].next,
                fill: (id, row) => this.fill(nodes[id], row),
                isDropped: id => this.isHiddenFailure(nodes[id]),
                isSkipped: id => !this.passesFilter(nodes[id]),
                canFetch: id => this.fetch !== undefined && this.lacksChildren(nodes[id]),
                fetch: id => this.fetch?.(nodes[id]),
            },
            folded);
    }

    /**
     * A reuse does if its first call is not in the trace.
     * @param {TraceNode} node
     */
    lacksChildren({site, folded, reuses, id, next}) {
        return next === id + 1 &&
            (folded || (site.kind === 'reuse' && site.rule !== undefined && !reuses));
    }

    /**
     * Under a filter, a rule's calls are shown with what is in its own body.
     * @param {TraceNode} node
     */
    passesFilter(node) {
        const rule = this.ruleMenu.value;
        const isCall = node.site.kind === 'rule' || node.site.kind === 'reuse';
        return !rule || (isCall && node.site.label === rule) ||
            this.model.nodes[node.caller]?.site.label === rule;
    }

    /**
     * The root stays, or a rejected input would leave nothing.
     * @param {TraceNode} node
     */
    isHiddenFailure(node) { return !node.ok && node.parent >= 0 && this.hideBox.checked; }

    /** @param {TraceNode} node @param {HTMLElement} row */
    fill(node, row) {
        const {model} = this;
        const {kind, label} = node.site;
        row.classList.toggle('tried', node.at === this.chosen);
        row.append(
            element('span', node.ok ? kind : `${kind} failed`, node.ok ? label : `✗ ${label}`),
            element('span', 'aside', ` ${model.placeOf(node.at)}`));
        if (kind === 'token' && node.ok && !label.startsWith('\''))
            row.append(element('span', '', ` ${model.excerpt(node.at, node.reach)}`));
        if (kind !== 'token' && node.ends?.length) {
            const {ends, endCount} = node;
            const shown = endCount > 5 ? [ends[0], ends[1], ends[ends.length - 1]] : ends;
            const places = shown.map(end => model.placeOf(end));
            if (endCount > 5) places.splice(2, 0, `… ${(endCount - 3).toLocaleString('en')} more`);
            row.append(element('span', 'ends', ` → {${places.join(', ')}}`));
        }
        if (kind === 'reuse')
            row.append(' ', element('span', node.reuses ? 'follow' : 'aside', 'reused'));
        if (kind === 'gap' && this.fetch) row.append(' ', element('span', 'follow', 'show'));
        if (node.cut && kind !== 'gap') {
            const text = ` [folded] ${model.excerpt(node.at, node.reach)}`;
            row.append(element('span', 'aside', node.folded ? text : ' [cut]'));
        }
    }

    /** @returns {Map<string, () => void>} */
    keys() {
        return new Map([
            ...this.pane.keys(),
            ['Enter', () => this.follow()],
            ['b', () => this.select(this.history.pop() ?? this.selected)],
            ['f', () => this.jumpTo(this.model.nearestToError())],
            ['h', () => this.hideBox.click()],
            ['n', () => this.stepThroughTried(1)],
            ['p', () => this.stepThroughTried(-1)],
            ['Escape', () => this.chooseToken(-1)],
        ]);
    }

    /**
     * Undoes the filters that hide the node.
     * @param {TraceNode} node
     */
    select(node, tells = true) {
        const {nodes} = this.model;
        if (!this.passesFilter(node)) this.ruleMenu.value = '';
        for (let above = node; above && this.hideBox.checked; above = nodes[above.parent]) {
            if (this.isHiddenFailure(above)) this.hideBox.checked = false;
        }
        const to = node.ends?.at(-1) ?? node.reach;
        this.describeTried(node);
        this.pane.select(node.id);
        this.describe(node, to);
        if (tells) this.onSelect(node, to);
    }

    /** @param {TraceNode} node @param {number} to */
    describe(node, to) {
        const {model} = this;
        const callers = element('div', 'aside');
        for (let id = node.caller, shown = 0; id >= 0 && shown < 12;
             id = model.nodes[id].caller, ++shown) {
            const link = element('span', 'follow', model.nodes[id].site.label);
            link.onclick = () => this.jumpTo(model.nodes[id]);
            callers.append(shown === 0 ? 'in ' : ' ‹ ', link);
        }
        const [text, next] = [model.excerpt(node.at, to), model.excerpt(to, to + 1).trim()];
        let outcome = text ? ` covers “${text}”` : ' reads nothing';
        if (!node.ok) outcome = ` fails at ${model.placeOf(to)}${next ? `, “${next}”` : ''}`;
        if (node.cut && !node.ends) outcome = ' was cut short';
        if (node.site.kind === 'gap') outcome = ': there was no room for them';
        if (node.folded && !this.fetch)
            outcome += `; to see inside, trace with --around ${model.placeOf(node.at)}`;
        byId('detail').replaceChildren(
            element('div', '', element('b', '', node.site.label), outcome), callers);
    }

    /** @param {TraceNode | undefined} node */
    jumpTo(node) {
        if (!node) return;
        this.history.push(this.selected);
        this.select(node);
    }

    follow() {
        if (this.selected.site.kind === 'gap') this.fetch?.(this.selected);
        this.jumpTo(this.selected.reuses);
    }

    /** @param {number} at -1 for none. */
    chooseToken(at) {
        this.chosen = at;
        this.tried = this.model.triedAt(at);
        this.jumpTo(
            this.tried[0] ??
            (at < 0 ? this.selected : this.model.callAround(undefined, at, at + 1)));
    }

    /** @param {number} by */
    stepThroughTried(by) {
        const {tried} = this;
        const index = Math.max(tried.indexOf(this.selected), by > 0 ? -1 : 0);
        if (tried.length > 0) this.select(tried[(index + by + tried.length) % tried.length]);
    }

    /** @param {TraceNode} node */
    describeTried(node) {
        const {tried, chosen, model} = this;
        byId('tried').hidden = chosen < 0;
        if (chosen < 0) return;
        const failed = tried.filter(other => !other.ok).length;
        const place = tried.includes(node) ? `${tried.indexOf(node) + 1} of ` : '';
        const token = model.excerpt(chosen, chosen + 1).trim();
        byId('tried-text').textContent =
            `Tried at ${model.placeOf(chosen)}${token ? `, “${token}”` : ''}: ${place}${
                counted(tried.length, 'node')}, ${failed} failed`;
    }
}
