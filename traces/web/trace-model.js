// The data that the page carries, and what follows from it. Spans arrive as offsets into UTF-8.

/**
 * @typedef {[number, number]} Span
 * @typedef {{name: string, text: string}} TextFile
 * @typedef {{kind: string, label: string, file: number, span: Span}} Site
 * @typedef {{depth: number, label: string, token: boolean, span: Span}} RivalRow
 * @typedef {{message: string, line: number, column: number, span: Span}} Finding
 * @typedef {Finding & {rivals: RivalRow[][]}} Ambiguity
 *
 * @typedef {object} TraceData
 * @property {TextFile[]} grammar
 * @property {TextFile} input
 * @property {number[]} tokens The begin and end of each.
 * @property {Site[]} sites
 * @property {[number, number, number, number, number[]?, number?][]} nodes In preorder: site,
 *     depth, position, flags (1 ok, 2 cut), return set, and the node that it reuses.
 * @property {boolean} capped
 * @property {(Finding & {at: number}) | null} error
 * @property {Ambiguity[]} ambiguities
 * @property {number} ambiguousPlaces
 *
 * @typedef {object} TraceNode
 * @property {Site} site
 * @property {number} depth
 * @property {number} at
 * @property {boolean} ok
 * @property {boolean} cut
 * @property {number[] | undefined} ends
 * @property {number | undefined} reuses
 * @property {number} parent -1 for the root.
 * @property {number} caller The nearest rule above it, or -1.
 * @property {number} next The first node after its subtree.
 * @property {number} reach The furthest position that it or any node below it got to.
 */

class SourceText {
    /** @param {TextFile} file */
    constructor(file) {
        this.name = file.name;
        this.text = file.text;
        this.indexes = new Uint32Array(3 * file.text.length + 1);
        let offset = 0;
        for (let i = 0; i < file.text.length; ++i) {
            const unit = file.text.charCodeAt(i);
            // Each half of a surrogate pair stands for two bytes.
            offset += unit < 0x80 ? 1 : unit < 0x800 || unit >> 11 === 0x1B ? 2 : 3;
            this.indexes[offset] = i + 1;
        }
        this.bytes = offset;
    }

    /** @param {number} begin @param {number} end */
    slice(begin, end) { return this.text.slice(this.indexes[begin], this.indexes[end]); }
}

class TraceModel {
    /** @param {TraceData} data */
    constructor(data) {
        this.data = data;
        this.input = new SourceText(data.input);
        this.tokenCount = data.tokens.length / 2;
        /** @type {TraceNode[]} */
        this.nodes = [];
        /** @type {number[]} */
        const path = [];
        for (const [site, depth, at, flags, ends, reuses] of data.nodes) {
            const id = path[depth] = this.nodes.length;
            const parent = depth > 0 ? path[depth - 1] : -1;
            const above = this.nodes[parent];
            this.nodes.push({
                site: data.sites[site],
                depth,
                at,
                ok: (flags & 1) !== 0,
                cut: (flags & 2) !== 0,
                ends,
                reuses,
                parent,
                caller: !above || above.site.kind === 'rule' ? parent : above.caller,
                next: id + 1,
                reach: ends?.at(-1) ?? at,
            });
        }
        for (let id = this.nodes.length - 1; id > 0; --id) {
            const {parent, next, reach} = this.nodes[id];
            const above = this.nodes[parent];
            above.next = Math.max(above.next, next);
            above.reach = Math.max(above.reach, reach);
        }
    }

    /**
     * Where the token begins, or past the last one where the scan ended.
     * @param {number} at
     */
    offsetOf(at) { return this.data.tokens[2 * at] ?? this.data.tokens.at(-1) ?? 0; }

    /**
     * The tokens between two positions, as one short line.
     * @param {number} from
     * @param {number} to
     */
    excerpt(from, to) {
        return to > from ?
            shortLine(this.input.slice(
                this.offsetOf(from), this.data.tokens[2 * Math.min(to, from + 60) - 1])) :
            '';
    }

    /**
     * The number of tokens that begin before the offset.
     * @param {number} offset
     */
    positionOf(offset) { return firstWhere(this.tokenCount, at => this.offsetOf(at) >= offset); }

    /**
     * The nodes that start at a position.
     * @param {number} at
     */
    triedAt(at) {
        /** @type {number[]} */
        const ids = [];
        this.nodes.forEach((node, id) => node.at === at && ids.push(id));
        return ids;
    }

    /** The first innermost failure among those that start furthest on, or -1. */
    furthestFailure() {
        let best = -1;
        this.nodes.forEach((node, id) => {
            const rival = this.nodes[best];
            if (!node.ok &&
                (!rival || node.at > rival.at || (node.at === rival.at && id < rival.next)))
                best = id;
        });
        return best;
    }

    /** The FIRST test may leave no failure at the error, so any node there will do. */
    nearestToError() {
        const failure = this.furthestFailure();
        const at = this.data.error?.at;
        if (at === undefined || this.nodes[failure]?.at >= at) return failure;
        const last = this.triedAt(at).at(-1);
        if (last !== undefined) return last;
        let best = 0;
        this.nodes.forEach((node, id) => node.reach >= this.nodes[best].reach && (best = id));
        return best;
    }
}

/** @param {number} count @param {(index: number) => boolean} holds From some index on. */
function firstWhere(count, holds) {
    let low = 0;
    for (let high = count; low < high;) {
        const middle = (low + high) >> 1;
        if (holds(middle)) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

/** @param {string} text */
function shortLine(text) {
    const characters = [...text.slice(0, 400).replace(/\s+/g, ' ')];
    return characters.length > 48 ? characters.slice(0, 47).join('') + '…' : characters.join('');
}
