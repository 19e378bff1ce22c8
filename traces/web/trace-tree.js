// The trace tree as a list of rows. Only the rows on the screen have elements.

class TreePane {
    static rowHeight = 22;
    static indent = 14;

    /**
     * @param {TraceModel} model
     * @param {(id: number) => void} onSelect
     * @param {(id: number) => void} onFollow
     */
    constructor(model, onSelect, onFollow) {
        this.model = model;
        this.folded = new Uint8Array(model.nodes.length);
        this.levels = new Int32Array(model.nodes.length);
        /** @type {number[]} The nodes that are shown, in preorder. */
        this.rows = [];
        this.selected = 0;
        this.triedAt = -1;
        this.hidesFailures = false;
        this.rule = '';
        byId('tree').onscroll = window.onresize = () => this.draw();
        byId('rows').onclick = event => {
            const target = /** @type {HTMLElement} */ (event.target);
            const row = /** @type {HTMLElement | null} */ (target.closest('.row'));
            if (!row) return;
            const id = Number(row.dataset.id);
            if (target.className === 'fold') this.setFolded(id, !this.folded[id]);
            (target.className === 'follow' ? onFollow : onSelect)(id);
        };
        this.layOut();
    }

    /**
     * Under a filter, a rule's calls are shown with what is in its own body.
     * @param {TraceNode} node
     */
    passesFilter(node) {
        const isCall = node.site.kind === 'rule' || node.site.kind === 'reuse';
        return !this.rule || (isCall && node.site.label === this.rule) ||
            this.model.nodes[node.caller]?.site.label === this.rule;
    }

    /**
     * The root stays, or a rejected input would leave nothing.
     * @param {TraceNode} node
     */
    isHiddenFailure(node) { return this.hidesFailures && !node.ok && node.parent >= 0; }

    layOut() {
        const {nodes} = this.model;
        this.rows = [];
        for (let id = 0; id < nodes.length;) {
            const node = nodes[id];
            const isShown = !this.isHiddenFailure(node) && this.passesFilter(node);
            this.levels[id] = (this.levels[node.parent] ?? -1) + (isShown ? 1 : 0);
            if (isShown) this.rows.push(id);
            id = this.isHiddenFailure(node) || (isShown && this.folded[id]) ? node.next : id + 1;
        }
        byId('rows').style.height = `${this.rows.length * TreePane.rowHeight}px`;
    }

    /**
     * The node's row, or that of the next one that is shown.
     * @param {number} id
     */
    rowOf(id) { return firstWhere(this.rows.length, row => this.rows[row] >= id); }

    /** @param {number} id @param {boolean} folded */
    setFolded(id, folded) {
        this.folded[id] = Number(folded && this.model.nodes[id].next > id + 1);
        this.layOut();
    }

    /**
     * Undoes the folds and filters that hide the node.
     * @param {number} id
     */
    reveal(id) {
        if (this.rows[this.rowOf(id)] === id) return;
        const {nodes} = this.model;
        if (!this.passesFilter(nodes[id])) this.rule = '';
        for (let above = id; above >= 0; above = nodes[above].parent) {
            if (above !== id) this.folded[above] = 0;
            if (this.isHiddenFailure(nodes[above])) this.hidesFailures = false;
        }
        this.layOut();
    }

    /** @param {number} id */
    select(id) {
        this.reveal(id);
        this.selected = id;
        const pane = byId('tree');
        const top = this.rowOf(id) * TreePane.rowHeight;
        const nearest =
            Math.min(top, Math.max(pane.scrollTop, top + TreePane.rowHeight - pane.clientHeight));
        const isFar = Math.abs(nearest - pane.scrollTop) > 2 * TreePane.rowHeight;
        pane.scrollTop = isFar ? top - pane.clientHeight / 2 : nearest;
        this.draw();
    }

    draw() {
        const pane = byId('tree');
        const first = Math.floor(pane.scrollTop / TreePane.rowHeight);
        const ids =
            this.rows.slice(first, first + Math.ceil(pane.clientHeight / TreePane.rowHeight) + 1);
        // A deep part of the tree slides left, so that the selection, if in sight, stays there.
        const levels = ids.map(id => this.levels[id]);
        const roomy = Math.floor(pane.clientWidth / TreePane.indent / 2);
        const anchor = ids.includes(this.selected) ? this.levels[this.selected] : 0;
        const slide =
            Math.max(0, anchor - roomy, Math.min(Math.min(...levels), Math.max(...levels) - roomy));
        byId('rows').replaceChildren(...ids.map((id, index) => {
            const row = this.rowFor(id, Math.max(0, levels[index] - slide));
            row.style.top = `${(first + index) * TreePane.rowHeight}px`;
            return row;
        }));
        pane.setAttribute('aria-activedescendant', `node-${this.selected}`);
    }

    /** @param {number} id @param {number} level */
    rowFor(id, level) {
        const node = this.model.nodes[id];
        const {kind, label} = node.site;
        const hasChildren = node.next > id + 1;
        const guides = element('span', 'guides');
        guides.style.width = `${level * TreePane.indent}px`;
        const row = element(
            'div', node.at === this.triedAt ? 'row tried' : 'row', guides,
            element(
                'span', 'fold',
                !hasChildren        ? '' :
                    this.folded[id] ? '▸' :
                                      '▾'),
            element('span', node.ok ? kind : `${kind} failed`, node.ok ? label : `✗ ${label}`),
            element('span', 'aside', ` @${node.at}`));
        if (kind === 'token' && node.ok && !label.startsWith('\''))
            row.append(element('span', '', ` ${this.model.excerpt(node.at, node.reach)}`));
        if (kind !== 'token' && node.ends?.length)
            row.append(element('span', 'ends', ` → ${setAsText(node.ends)}`));
        if (kind === 'reuse')
            row.append(
                ' ', element('span', node.reuses === undefined ? 'aside' : 'follow', 'reused'));
        if (node.cut) row.append(element('span', 'aside', ' [cut]'));
        row.id = `node-${id}`;
        row.dataset.id = String(id);
        row.setAttribute('role', 'treeitem');
        row.setAttribute('aria-level', String(this.levels[id] + 1));
        row.setAttribute('aria-selected', String(id === this.selected));
        if (hasChildren) row.setAttribute('aria-expanded', String(!this.folded[id]));
        return row;
    }
}

/** @param {number[]} positions */
function setAsText(positions) {
    return `{${
        (positions.length > 8 ? [...positions.slice(0, 6), '…', positions.at(-1)] : positions)
            .join(', ')}}`;
}
