// A tree as a list of rows, which the keys walk and fold. Only the rows on the screen have
// elements.

/**
 * Its nodes are numbered in preorder.
 * @typedef {object} TreeContent
 * @property {number} size
 * @property {(id: number) => number} parentOf -1 for the root.
 * @property {(id: number) => number} nextOf The first node after its subtree.
 * @property {(id: number, row: HTMLElement) => void} fill
 * @property {(id: number) => boolean} [isDropped] With all below it.
 * @property {(id: number) => boolean} [isSkipped] Its children take its place.
 * @property {(id: number) => boolean} [canFetch] It has children that are not here yet.
 * @property {(id: number) => void} [fetch]
 */

class TreePane {
    static rowHeight = 22;
    static indent = 14;
    /** Browsers bound the height of an element, so past this the rows scroll faster. */
    static tallest = 8e6;

    /** @param {HTMLElement} pane @param {(id: number) => void} onChoose */
    constructor(pane, onChoose) {
        this.pane = pane;
        this.onChoose = onChoose;
        this.list = pane.appendChild(element('div', 'rows'));
        /** @type {TreeContent} */
        this.content = {size: 0, parentOf: () => -1, nextOf: () => 0, fill() {}};
        this.folded = new Uint8Array(0);
        this.levels = new Int32Array(0);
        /** @type {number[]} The nodes that are shown, in preorder. */
        this.rows = [];
        this.selected = 0;
        pane.onscroll = () => this.draw();
        new ResizeObserver(() => this.draw()).observe(pane);
        this.list.onclick = event => {
            const id = this.idAt(event);
            if (id < 0) return;
            if (/** @type {HTMLElement} */ (event.target).className === 'fold')
                this.setFolded(id, this.isOpen(id));
            onChoose(id);
        };
    }

    /**
     * The node under the pointer, or -1.
     * @param {Event} event
     */
    idAt(event) {
        const row = /** @type {HTMLElement} */ (event.target).closest('.row');
        return row instanceof HTMLElement ? Number(row.dataset.id) : -1;
    }

    /** @param {TreeContent} content */
    show(content, folded = new Uint8Array(content.size)) {
        this.content = content;
        this.folded = folded;
        this.levels = new Int32Array(content.size);
        this.selected = Math.max(0, Math.min(this.selected, content.size - 1));
        this.layOut();
    }

    layOut() {
        const {content, levels} = this;
        this.rows = [];
        for (let id = 0; id < content.size;) {
            const isDropped = content.isDropped?.(id);
            const isShown = !isDropped && !content.isSkipped?.(id);
            levels[id] = (id > 0 ? levels[content.parentOf(id)] : -1) + (isShown ? 1 : 0);
            if (isShown) this.rows.push(id);
            id = isDropped || (isShown && this.folded[id]) ? content.nextOf(id) : id + 1;
        }
        const height = this.rows.length * TreePane.rowHeight;
        this.list.style.height = `${Math.min(height, TreePane.tallest)}px`;
    }

    /** Pixels of rows for each pixel of scrolling. */
    get pace() {
        const [height, view] = [this.rows.length * TreePane.rowHeight, this.pane.clientHeight];
        return Math.max(1, (height - view) / (TreePane.tallest - view));
    }

    /**
     * The node's row, or that of the next one that is shown.
     * @param {number} id
     */
    rowOf(id) { return firstWhere(this.rows.length, row => this.rows[row] >= id); }

    /** @param {number} id */
    isOpen(id) { return this.content.nextOf(id) > id + 1 && !this.folded[id]; }

    /** @param {number} id */
    isShut(id) { return Boolean(this.folded[id] || this.content.canFetch?.(id)); }

    /** @param {number} id @param {boolean} folded */
    setFolded(id, folded) {
        if (!folded && this.content.canFetch?.(id)) this.content.fetch?.(id);
        this.folded[id] = Number(folded && this.content.nextOf(id) > id + 1);
        this.layOut();
    }

    /**
     * Undoes the folds that hide the node, and scrolls to it.
     * @param {number} id
     */
    select(id) {
        if (this.rows[this.rowOf(id)] !== id) {
            for (let above = id; above > 0;) this.folded[above = this.content.parentOf(above)] = 0;
            this.layOut();
        }
        this.selected = id;
        const {pane, pace} = this;
        const [top, now] = [this.rowOf(id) * TreePane.rowHeight, pane.scrollTop * pace];
        const nearest = Math.min(top, Math.max(now, top + TreePane.rowHeight - pane.clientHeight));
        const isFar = Math.abs(nearest - now) > 2 * TreePane.rowHeight;
        pane.scrollTop = (isFar ? top - pane.clientHeight / 2 : nearest) / pace;
        this.draw();
    }

    /** @returns {Map<string, () => void>} */
    keys() {
        const page = Math.floor(this.pane.clientHeight / TreePane.rowHeight);
        return new Map([
            ['ArrowDown', () => this.step(1)],
            ['ArrowUp', () => this.step(-1)],
            ['PageDown', () => this.step(page)],
            ['PageUp', () => this.step(-page)],
            ['End', () => this.step(Infinity)],
            ['Home', () => this.step(-Infinity)],
            ['ArrowLeft', () => this.foldOrGoUp()],
            ['ArrowRight', () => this.unfoldOrGoDown()],
        ]);
    }

    /** @param {number} by */
    step(by) {
        const row = Math.max(0, Math.min(this.rows.length - 1, this.rowOf(this.selected) + by));
        if (this.rows.length > 0) this.onChoose(this.rows[row]);
    }

    foldOrGoUp() {
        let id = this.selected;
        if (this.isOpen(id)) {
            this.setFolded(id, true);
        } else {
            do id = this.content.parentOf(id);
            while (id >= 0 && this.content.isSkipped?.(id));
        }
        if (id >= 0) this.onChoose(id);
    }

    unfoldOrGoDown() {
        const wasShut = this.isShut(this.selected);
        this.setFolded(this.selected, false);
        this.step(wasShut ? 0 : 1);
    }

    draw() {
        const {pane} = this;
        const hidden = pane.scrollTop * this.pace;
        const first = Math.floor(hidden / TreePane.rowHeight);
        const ids =
            this.rows.slice(first, first + Math.ceil(pane.clientHeight / TreePane.rowHeight) + 1);
        // A deep part of the tree slides left, so that the selection, if in sight, stays there.
        const levels = ids.map(id => this.levels[id]);
        const roomy = Math.floor(pane.clientWidth / TreePane.indent / 2);
        const anchor = ids.includes(this.selected) ? this.levels[this.selected] : 0;
        const slide =
            Math.max(0, anchor - roomy, Math.min(Math.min(...levels), Math.max(...levels) - roomy));
        this.list.replaceChildren(...ids.map((id, index) => {
            const row = this.rowFor(id, Math.max(0, levels[index] - slide));
            row.style.top = `${(first + index) * TreePane.rowHeight - hidden + pane.scrollTop}px`;
            return row;
        }));
        pane.setAttribute('aria-activedescendant', `${pane.id}-${this.selected}`);
    }

    /** @param {number} id @param {number} level */
    rowFor(id, level) {
        const guides = element('span', 'guides');
        guides.style.width = `${level * TreePane.indent}px`;
        const [isOpen, isShut] = [this.isOpen(id), this.isShut(id)];
        const row = element(
            'div', 'row', guides,
            element(
                'span', 'fold',
                isShut     ? '▸' :
                    isOpen ? '▾' :
                             ''));
        this.content.fill(id, row);
        row.id = `${this.pane.id}-${id}`;
        row.dataset.id = String(id);
        row.setAttribute('role', 'treeitem');
        row.setAttribute('aria-level', String(this.levels[id] + 1));
        row.setAttribute('aria-selected', String(id === this.selected));
        if (isOpen || isShut) row.setAttribute('aria-expanded', String(!isShut));
        return row;
    }
}

/**
 * Runs the action of a key, unless the key is a control's own.
 * @param {KeyboardEvent} event
 * @param {Map<string, () => void>} keys
 */
function handleKey(event, keys) {
    const action = keys.get(event.key);
    const isControlsOwn = event.target instanceof HTMLSelectElement ||
        (event.target instanceof HTMLButtonElement && event.key === 'Enter');
    if (!action || isControlsOwn || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
}
