// The syntax tree. A chain of only children can be one row.

/**
 * As write_tree_data in parse_data.cpp gives it.
 * @typedef {{name: string, field: string, label: string, token: boolean, alternate?: Extent}} Kind
 * @typedef {{size: number, nodes: string, kinds: Kind[]}} TreeData
 */

/** Its nodes are numbered in preorder. */
class SyntaxTree {
    /** @param {TreeData} data @param {SourceText} input */
    constructor({size, nodes, kinds}, input) {
        this.size = size;
        this.kinds = kinds;
        this.input = input;
        this.kind = new Int32Array(size);
        this.begin = new Int32Array(size);
        this.end = new Int32Array(size);
        this.parent = new Int32Array(size);
        this.next = new Int32Array(size).fill(size);
        const numbers = new NumberReader(nodes);
        for (let id = 0, offset = 0; id < size; ++id) {
            this.kind[id] = numbers.next();
            let above = id - 1;
            for (let closed = numbers.next(); closed > 0; --closed, above = this.parent[above])
                this.next[above] = id;
            this.parent[id] = above;
            const length = numbers.next();
            this.begin[id] = offset += numbers.difference();
            this.end[id] = offset + length;
        }
    }

    /** @param {number} id */
    kindOf(id) { return this.kinds[this.kind[id]]; }

    /** @param {number} id @returns {Span} */
    spanOf(id) { return [this.begin[id], this.end[id]]; }

    /**
     * A token's is that of the node above it.
     * @param {number} id
     */
    alternateOf(id) {
        while (id > 0 && !this.kindOf(id).alternate) id = this.parent[id];
        return this.kindOf(id).alternate;
    }

    /**
     * The innermost node that holds the offset, or else ends there.
     * @param {number} offset
     */
    nodeAt(offset) {
        for (let id = 0;;) {
            let inner = -1;
            for (let child = id + 1; child < this.next[id]; child = this.next[child]) {
                const [begin, end] = this.spanOf(child);
                if (begin <= offset && offset <= end && begin < end) inner = child;
            }
            if (inner < 0) return id;
            id = inner;
        }
    }

    /**
     * The nodes of the alternate at a place in the grammar; between alternates, of the whole rule.
     * @param {number} file
     * @param {number} offset
     * @param {Span | undefined} rule
     */
    nodesMadeAt(file, offset, rule) {
        /** @param {(span: Span) => boolean} holds */
        const kindsThat = holds =>
            this.kinds.map(({alternate}) => alternate?.file === file && holds(alternate.span));
        let wanted = kindsThat(([begin, end]) => begin <= offset && offset <= end);
        const firstBegin = Math.min(...this.kinds.flatMap(({alternate}) => {
            const isOwn = rule && alternate?.file === file && alternate.span[0] >= rule[0];
            return isOwn ? [alternate.span[0]] : [];
        }));
        if (rule && offset < firstBegin)
            wanted = kindsThat(([begin, end]) => rule[0] <= begin && end <= rule[1]);
        /** @type {number[]} */
        const ids = [];
        this.kind.forEach((kind, id) => wanted[kind] && ids.push(id));
        return ids;
    }
}

class SyntaxPane {
    /** @param {(id: number, isChosen: boolean) => void} onPoint */
    constructor(onPoint) {
        /** @type {SyntaxTree | undefined} */
        this.tree = undefined;
        /** @type {number[]} The first node of each row, and then the number of nodes. */
        this.heads = [];
        /** @type {Set<number>} Rows. */
        this.lit = new Set();
        this.foldBox = /** @type {HTMLInputElement} */ (byId('fold-chains'));
        this.foldBox.onchange = () => this.tree && this.show(this.tree);
        this.pane = new TreePane(byId('syntax'), row => {
            this.pane.select(row);
            onPoint(this.heads[row + 1] - 1, true);
        });
        byId('syntax').onkeydown = event => handleKey(event, this.pane.keys());
        let last = -1;
        byId('syntax').onmousemove = event => {
            const row = this.pane.idAt(event);
            const named = /** @type {HTMLElement} */ (event.target).dataset.node;
            if (row >= 0 && last !== (last = Number(named ?? this.heads[row + 1] - 1)))
                onPoint(last, false);
        };
    }

    /** @param {SyntaxTree} tree */
    show(tree) {
        this.tree = tree;
        const {parent, next, size} = tree;
        const folds = this.foldBox.checked;
        const rowOf = new Int32Array(size + 1);
        /** @type {number[]} */
        const heads = this.heads = [];
        for (let id = 0; id < size; ++id) {
            const isOnlyChild = id > 0 && parent[id] === id - 1 && next[id] === next[id - 1];
            if (!folds || !isOnlyChild) heads.push(id);
            rowOf[id] = heads.length - 1;
        }
        rowOf[size] = heads.push(size) - 1;
        this.lit.clear();
        this.pane.show({
            size: heads.length - 1,
            parentOf: row => rowOf[parent[heads[row]]] ?? -1,
            nextOf: row => rowOf[next[heads[row]]],
            fill: (row, line) => this.fill(tree, row, line),
        });
        this.pane.draw();
    }

    /** @param {number} id */
    rowWith(id) { return firstWhere(this.heads.length, row => this.heads[row] > id) - 1; }

    /** @param {number} id */
    select(id) {
        this.lit.clear();
        this.pane.select(this.rowWith(id));
    }

    /** @param {number[]} ids */
    light(ids) {
        this.lit = new Set(ids.map(id => this.rowWith(id)));
        this.pane.draw();
    }

    /**
     * A long chain keeps its ends, and the nodes that have a field or a label.
     * @param {SyntaxTree} tree
     * @param {number} row
     * @param {HTMLElement} line
     */
    fill(tree, row, line) {
        const [first, last] = [this.heads[row], this.heads[row + 1] - 1];
        line.classList.toggle('lit', this.lit.has(row));
        for (let id = first, shown = first; id <= last; ++id) {
            const {name, field, label, token} = tree.kindOf(id);
            const isKept = last - first < 3 || id === first || id >= last - 1 || field || label;
            if (!isKept || (id < last - 1 && line.children.length > 30)) continue;
            if (id > first) line.append(element('span', 'aside', id > shown + 1 ? ' … ' : ' › '));
            if (field) line.append(element('span', 'field', `${field}: `));
            line.appendChild(element('span', token ? 'token' : 'rule', name)).dataset.node =
                String(shown = id);
            if (label) line.append(element('span', 'label', ` → ${label}`));
        }
        const {name, token} = tree.kindOf(last);
        const [begin, end] = tree.spanOf(last);
        const text = shortLine(tree.input.slice(begin, Math.min(end, begin + 400)));
        if (!name.startsWith('\'')) line.append(element('span', token ? '' : 'aside', `  ${text}`));
    }
}
