// A trace as write_trace_data in page_data.cpp gives it, and what follows from it.

/**
 * @typedef {Extent & {kind: string, label: string, rule?: number}} Site
 *
 * @typedef {object} TraceData
 * @property {string} tokens Packed: for each, the way to its beginning, and its length.
 * @property {Site[]} sites
 * @property {string} nodes Packed, in preorder.
 * @property {boolean} capped
 * @property {{reason: string, at?: number, line?: number, column?: number}} [focus]
 * @property {number} [errorAt]
 *
 * @typedef {object} TraceNode
 * @property {Site} site
 * @property {number} depth
 * @property {number} at
 * @property {boolean} ok
 * @property {boolean} cut
 * @property {boolean} folded Its children were not recorded.
 * @property {number[] | undefined} ends Of a long set, the first few and the last.
 * @property {number} endCount
 * @property {TraceNode | undefined} reuses
 * @property {number} id Its index. This and the rest are set by `link`.
 * @property {number} parent -1 for the root.
 * @property {number} caller The nearest rule above it, or -1.
 * @property {number} next The first node after its subtree.
 * @property {number} reach The furthest position that it or any node below it got to.
 */

/** @param {TraceData} data */
function readTraceNodes(data) {
    /** @type {TraceNode[]} */
    const nodes = [];
    /** @type {[number, number][]} */
    const reuses = [];
    for (let numbers = new NumberReader(data.nodes), depth = -1, at = 0; !numbers.isDone;) {
        const site = data.sites[numbers.next()];
        depth += 1 - numbers.next();
        at += numbers.difference();
        const flags = numbers.next();
        const endCount = flags & 8 ? numbers.next() : 0;
        let end = at;
        const ends = flags & 8 ?
            Array.from({length: Math.min(endCount, 32)}, () => end += numbers.next()) :
            undefined;
        if (flags & 16) reuses.push([nodes.length, nodes.length + numbers.difference()]);
        const [ok, cut, folded] = [(flags & 1) !== 0, (flags & 2) !== 0, (flags & 4) !== 0];
        nodes.push({
            site,
            depth,
            at,
            ok,
            cut,
            folded,
            ends,
            endCount,
            reuses: undefined,
            id: 0,
            parent: 0,
            caller: 0,
            next: 0,
            reach: 0
        });
    }
    for (const [id, first] of reuses) nodes[id].reuses = nodes[first];
    // A continuation with nothing left says only what the return set above it does.
    return nodes.filter(
        ({site, ok}) => !ok || site.kind !== 'continuation' || site.label !== '...');
}

class TraceModel {
    /** @param {TraceData} data @param {SourceText} input @param {Span} [errorSpan] */
    constructor(data, input, errorSpan) {
        this.data = data;
        this.input = input;
        /** @type {number[]} The begin and end of each. */
        this.tokens = [];
        for (let numbers = new NumberReader(data.tokens), offset = 0; !numbers.isDone;)
            this.tokens.push(offset += numbers.difference(), offset += numbers.next());
        this.tokenCount = this.tokens.length / 2;
        const end = this.tokens.at(-1) ?? 0;
        /** @type {Span} What comes after the tokens: where the scan failed, or nothing. */
        this.rest = errorSpan && data.errorAt === this.tokenCount ? errorSpan : [end, end];
        this.nodes = readTraceNodes(data);
        this.link();
    }

    link() {
        /** @type {number[]} */
        const path = [];
        this.nodes.forEach((node, id) => {
            node.id = path[node.depth] = id;
            node.parent = node.depth > 0 ? path[node.depth - 1] : -1;
            const above = this.nodes[node.parent];
            node.caller = !above || above.site.kind === 'rule' ? node.parent : above.caller;
            node.next = id + 1;
            node.reach = node.ends?.at(-1) ?? node.at;
        });
        for (let id = this.nodes.length - 1; id > 0; --id) {
            const {parent, next, reach} = this.nodes[id];
            const above = this.nodes[parent];
            above.next = Math.max(above.next, next);
            above.reach = Math.max(above.reach, reach);
        }
    }

    /**
     * Gives a leaf the children of a trace of its own call. Returns how many nodes that adds.
     * @param {TraceNode} leaf
     * @param {TraceData} data
     */
    graft(leaf, data) {
        const inner = readTraceNodes(data).slice(1);
        for (const node of inner) {
            node.depth += leaf.depth;
            if (node.reuses?.depth === 0) node.reuses = leaf;
        }
        leaf.folded = leaf.cut = false;
        this.nodes = this.nodes.slice(0, leaf.id + 1).concat(inner, this.nodes.slice(leaf.id + 1));
        this.link();
        return inner.length;
    }

    /** @param {number} at @returns {Span} */
    tokenSpan(at) {
        return at < this.tokenCount ? [this.tokens[2 * at], this.tokens[2 * at + 1]] : this.rest;
    }

    /**
     * Of the tokens between two positions.
     * @param {number} from
     * @param {number} to
     * @returns {Span}
     */
    spanOf(from, to) {
        const [begin] = this.tokenSpan(from);
        return [begin, to > from ? this.tokenSpan(to - 1)[1] : begin];
    }

    /** @param {number} at */
    placeOf(at) { return this.input.placeOf(this.tokenSpan(at)[0]); }

    /**
     * The tokens between two positions, as one short line.
     * @param {number} from
     * @param {number} to
     */
    excerpt(from, to) {
        return shortLine(this.input.slice(...this.spanOf(from, Math.min(to, from + 60))));
    }

    /**
     * The number of tokens that begin before the offset.
     * @param {number} offset
     */
    positionOf(offset) { return firstWhere(this.tokenCount, at => this.tokens[2 * at] >= offset); }

    /**
     * The nodes that start at a position.
     * @param {number} at
     */
    triedAt(at) { return this.nodes.filter(node => node.at === at); }

    /** The first innermost failure among those that start furthest on. */
    furthestFailure() {
        /** @type {TraceNode | undefined} */
        let best;
        for (const node of this.nodes) {
            if (!node.ok &&
                (!best || node.at > best.at || (node.at === best.at && node.id < best.next)))
                best = node;
        }
        return best;
    }

    /** The FIRST test may leave no failure at the error, so any node there will do. */
    nearestToError() {
        const failure = this.furthestFailure();
        const at = this.data.errorAt;
        if (at === undefined || (failure && failure.at >= at)) return failure;
        return this.triedAt(at).at(-1) ??
            this.nodes.reduce((best, node) => node.reach >= best.reach ? node : best);
    }

    /**
     * The innermost call of a rule that holds the tokens between two positions.
     * @param {string | undefined} rule
     * @param {number} from
     * @param {number} to
     */
    callAround(rule, from, to) {
        let best = this.nodes[0];
        for (const node of this.nodes) {
            const holds = node.at <= from && node.reach >= to && node.ok;
            if (holds && node.site.kind === 'rule' && node.id < best.next &&
                (rule === undefined || node.site.label === rule))
                best = node;
        }
        return best;
    }

    /**
     * Of a rule's own items, the last that fails at the error.
     * @param {string} rule
     * @param {string} place Where its call began.
     */
    failureIn(rule, place) {
        const isOwn = (/** @type {TraceNode | undefined} */ call) =>
            call?.site.label === rule && this.placeOf(call.at) === place;
        return this.triedAt(this.data.errorAt ?? -1)
            .filter(node => !node.ok && isOwn(this.nodes[node.caller]))
            .at(-1);
    }

    /** What a reader wants to see first. */
    opening() {
        const {focus, errorAt} = this.data;
        if (focus?.at === undefined || focus.reason === 'error')
            return (errorAt !== undefined && this.nearestToError()) || this.nodes[0];
        const tried = this.triedAt(focus.at);
        return tried.find(node => node.site.kind === 'token' && node.ok) ?? tried.at(-1) ??
            this.nodes[0];
    }
}
