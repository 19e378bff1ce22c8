// Links the panes, and gives them their controls and keys.

class TracePage {
    /** @param {TraceData} data */
    constructor(data) {
        this.model = new TraceModel(data);
        this.grammar = new GrammarPane(data.grammar);
        this.input = new InputPane(this.model, at => this.chooseToken(at));
        this.tree = new TreePane(this.model, id => this.select(id), id => this.follow(id));
        this.hideBox = /** @type {HTMLInputElement} */ (byId('hide-failures'));
        this.ruleMenu = /** @type {HTMLSelectElement} */ (byId('rule'));
        this.failure = this.model.nearestToError();
        /** @type {number[]} The nodes that start at the chosen token. */
        this.tried = [];
        /** @type {number[]} Where jumps were made from. */
        this.history = [];
        this.showVerdict();
        this.connectControls();
        this.listAmbiguities();
        this.select(data.error ? this.failure : 0);
        // A trace that stops early may have no node near the error.
        if (data.error) this.input.mark(this.input.marks, data.error.at);
        if (data.ambiguities.length > 0) this.showAmbiguity(0);
        byId('tree').focus();
    }

    showVerdict() {
        const {error, ambiguousPlaces: places, capped, nodes} = this.model.data;
        const verdict = error ? 'Rejected' : places > 0 ? 'Ambiguous' : 'Accepted';
        byId('verdict').textContent = verdict;
        byId('verdict').className = verdict.toLowerCase();
        byId('message').textContent = error ? `${error.line}:${error.column}: ${error.message}` :
                                              counted(this.model.tokenCount, 'token') +
                (places > 0 ? `, with several readings in ${counted(places, 'place')}` : '');
        if (capped)
            byId('message').append(element(
                'span', 'failed',
                ' — the trace stops early: raise --max-nodes, or narrow it with --rule or --max-depth.'));
        byId('size').textContent = counted(nodes.length, 'node');
    }

    connectControls() {
        const rules =
            this.model.data.sites.filter(site => site.kind === 'rule').map(site => site.label);
        for (const rule of new Set(rules.sort())) this.ruleMenu.add(new Option(rule, rule));
        this.hideBox.onchange = this.ruleMenu.onchange = () => this.applyFilters();
        byId('furthest').onclick = () => this.jumpTo(this.failure);
        byId('furthest').toggleAttribute('disabled', this.failure < 0);
        byId('tried-back').onclick = () => this.stepThroughTried(-1);
        byId('tried-on').onclick = () => this.stepThroughTried(1);
        document.onkeydown = event => {
            const action = this.keys().get(event.key);
            const isControlsOwn = event.target instanceof HTMLSelectElement ||
                (event.target instanceof HTMLButtonElement && event.key === 'Enter');
            if (!action || isControlsOwn || event.ctrlKey || event.metaKey || event.altKey) return;
            event.preventDefault();
            action();
        };
    }

    /** @returns {Map<string, () => void>} */
    keys() {
        const page = Math.floor(byId('tree').clientHeight / TreePane.rowHeight);
        return new Map([
            ['ArrowDown', () => this.step(1)],
            ['ArrowUp', () => this.step(-1)],
            ['PageDown', () => this.step(page)],
            ['PageUp', () => this.step(-page)],
            ['End', () => this.step(Infinity)],
            ['Home', () => this.step(-Infinity)],
            ['ArrowLeft', () => this.foldOrGoUp()],
            ['ArrowRight', () => this.unfoldOrGoDown()],
            ['Enter', () => this.follow(this.tree.selected)],
            ['b', () => this.select(this.history.pop() ?? this.tree.selected)],
            ['f', () => this.jumpTo(this.failure)],
            ['h', () => this.hideBox.click()],
            ['n', () => this.stepThroughTried(1)],
            ['p', () => this.stepThroughTried(-1)],
            ['Escape', () => this.chooseToken(-1)],
        ]);
    }

    listAmbiguities() {
        const {ambiguities, ambiguousPlaces} = this.model.data;
        const menu = /** @type {HTMLSelectElement} */ (byId('ambiguities'));
        for (const {line, column, message} of ambiguities)
            menu.add(new Option(`${line}:${column} ${message.replace('ambiguous: ', '')}`));
        if (ambiguousPlaces > ambiguities.length) {
            const rest = new Option(`and ${ambiguousPlaces - ambiguities.length} more`);
            rest.disabled = true;
            menu.add(rest);
        }
        menu.onchange = () => this.showAmbiguity(menu.selectedIndex);
        byId('ambiguity').hidden = ambiguities.length === 0;
    }

    /** @param {number} index */
    showAmbiguity(index) {
        const ambiguity = this.model.data.ambiguities[index];
        const [from, to] = ambiguity.span.map(offset => this.model.positionOf(offset));
        showRivals(this.model, ambiguity);
        this.input.mark({from, to, ends: []});
    }

    /** @param {number} id */
    select(id) {
        const node = this.model.nodes[id];
        this.describeTried(id);
        this.tree.select(id);
        this.hideBox.checked = this.tree.hidesFailures;
        this.ruleMenu.value = this.tree.rule;
        this.grammar.mark(node.site);
        const to = node.ends?.at(-1) ?? node.reach;
        this.input.mark(
            {from: node.at, to, ends: node.site.kind === 'token' ? [] : node.ends ?? []});
        this.describe(node, to);
    }

    /** @param {TraceNode} node @param {number} to */
    describe(node, to) {
        const callers = element('div', 'aside');
        for (let id = node.caller, shown = 0; id >= 0 && shown < 12;
             id = this.model.nodes[id].caller, ++shown) {
            const link = element('span', 'follow', this.model.nodes[id].site.label);
            link.onclick = () => this.jumpTo(id);
            callers.append(shown === 0 ? 'in ' : ' ‹ ', link);
        }
        const text = this.model.excerpt(node.at, to);
        const next = this.model.excerpt(to, to + 1);
        const outcome = !node.ok ? ` fails at ${next ? `“${next}”` : 'the end of the tokens'}` :
            text                                     ? ` covers “${text}”` :
                                                       ' reads nothing';
        byId('detail').replaceChildren(
            element(
                'div', '', element('b', '', node.site.label),
                node.cut && !node.ends ? ' was cut short' : outcome),
            callers);
    }

    /** @param {number} id */
    jumpTo(id) {
        if (id < 0) return;
        this.history.push(this.tree.selected);
        this.select(id);
    }

    /** @param {number} id */
    follow(id) {
        this.select(id);
        this.jumpTo(this.model.nodes[id].reuses ?? -1);
    }

    /** @param {number} rows */
    step(rows) {
        const {tree} = this;
        const id = tree.rows[Math.max(
            0, Math.min(tree.rows.length - 1, tree.rowOf(tree.selected) + rows))];
        if (id !== undefined) this.select(id);
    }

    foldOrGoUp() {
        const {tree, model: {nodes}} = this;
        let id = tree.selected;
        if (!tree.folded[id] && nodes[id].next > id + 1) {
            tree.setFolded(id, true);
        } else {
            do id = nodes[id].parent;
            while (id >= 0 && !tree.passesFilter(nodes[id]));
        }
        if (id >= 0) this.select(id);
    }

    unfoldOrGoDown() {
        const wasFolded = this.tree.folded[this.tree.selected];
        this.tree.setFolded(this.tree.selected, false);
        this.step(wasFolded ? 0 : 1);
    }

    applyFilters() {
        this.tree.hidesFailures = this.hideBox.checked;
        this.tree.rule = this.ruleMenu.value;
        this.tree.layOut();
        this.tree.draw();
        this.step(0);
    }

    /** @param {number} at -1 for none. */
    chooseToken(at) {
        this.input.chosen = this.tree.triedAt = at;
        this.tried = this.model.triedAt(at);
        this.jumpTo(this.tried[0] ?? this.tree.selected);
    }

    /** @param {number} by */
    stepThroughTried(by) {
        const {tried} = this;
        const index = Math.max(tried.indexOf(this.tree.selected), by > 0 ? -1 : 0);
        if (tried.length > 0) this.select(tried[(index + by + tried.length) % tried.length]);
    }

    /** @param {number} id */
    describeTried(id) {
        const {tried, input: {chosen}} = this;
        const failed = tried.filter(other => !this.model.nodes[other].ok).length;
        const place = tried.includes(id) ? `${tried.indexOf(id) + 1} of ` : '';
        const token = this.model.excerpt(chosen, Math.min(chosen + 1, this.model.tokenCount));
        byId('tried').hidden = chosen < 0;
        byId('tried-text').textContent =
            `Tried at ${chosen}, ${token ? `“${token}”` : 'the end'}: ${place}${
                counted(tried.length, 'node')}, ${failed} failed`;
    }
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
    return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

new TracePage(JSON.parse(byId('data').textContent ?? ''));
