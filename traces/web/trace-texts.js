// The panes that show text: the grammar, the input and the rival trees. Users' text only ever
// becomes text nodes.

/** @param {string} id */
function byId(id) { return /** @type {HTMLElement} */ (document.getElementById(id)); }

/** @param {string} tag @param {string} className @param {...(Node | string)} children */
function element(tag, className, ...children) {
    const made = document.createElement(tag);
    made.className = className;
    made.append(...children);
    return made;
}

/**
 * Scrolls the pane only if the target is out of sight.
 * @param {Element} pane
 * @param {Element} target
 */
function bringIntoView(pane, target) {
    const [outer, inner] = [pane.getBoundingClientRect(), target.getClientRects()[0]];
    if (!inner) return;
    if (inner.top < outer.top + 10 || inner.bottom > outer.bottom - 10)
        pane.scrollTop += inner.top - outer.top - outer.height / 3;
    if (inner.left < outer.left || inner.left > outer.right - 60)
        pane.scrollLeft += inner.left - outer.left - outer.width / 2;
}

class GrammarPane {
    /** @param {TextFile[]} files */
    constructor(files) { this.files = files.map(file => new SourceText(file)); }

    /** @param {Site} site */
    mark({file, span: [begin, end]}) {
        const source = this.files[file];
        const mark = element('mark', '', source.slice(begin, end));
        byId('grammar-name').textContent = source.name;
        byId('grammar').replaceChildren(
            source.slice(0, begin), mark, source.slice(end, source.bytes));
        bringIntoView(byId('grammar'), mark);
    }
}

/** @typedef {{from: number, to: number, ends: number[]}} Marks */

/** Holds elements for only a window of the tokens, so that a long input stays quick. */
class InputPane {
    static windowSize = 1500;

    /** @param {TraceModel} model @param {(at: number) => void} onChoose */
    constructor(model, onChoose) {
        this.model = model;
        this.first = 0;
        this.chosen = -1;
        /** @type {Marks} */
        this.marks = {from: 0, to: 0, ends: []};
        /** @type {{token: HTMLElement, gap: HTMLElement}[]} */
        this.shown = [];
        byId('input-name').textContent = model.input.name;
        byId('input').onclick = event => {
            const at = /** @type {HTMLElement} */ (event.target).dataset.at;
            if (at !== undefined) onChoose(Number(at));
        };
    }

    /** @param {number} middle */
    showAround(middle) {
        const {input, tokenCount, data: {tokens, error}} = this.model;
        this.first = Math.max(0, middle - InputPane.windowSize / 2);
        const last = Math.min(tokenCount, this.first + InputPane.windowSize);
        const pane = byId('input');
        pane.replaceChildren(this.first > 0 ? this.moveButton('Earlier tokens', this.first) : '');
        this.shown = [];
        for (let at = this.first; at <= last; ++at) {
            const unscanned =
                at === tokenCount && error?.at === at && error.span[1] > error.span[0];
            const [begin, end] =
                unscanned ? error.span : [this.model.offsetOf(at), tokens[2 * at + 1]];
            const gap = element('span', '', input.slice(tokens[2 * at - 1] ?? 0, begin));
            const token =
                element('span', end === undefined ? 'last' : '', input.slice(begin, end ?? begin));
            token.dataset.at = token.title = String(at);
            token.classList.toggle('error', error?.at === at);
            pane.append(gap, token);
            this.shown.push({token, gap});
            if (at === tokenCount)
                pane.append(element(
                    'span', 'unread', input.slice(end ?? begin, input.bytes).slice(0, 20000)));
        }
        if (last < tokenCount) pane.append(this.moveButton('Later tokens', last));
    }

    /** @param {string} label @param {number} at */
    moveButton(label, at) {
        const button = element('button', '', label);
        button.onclick = () => {
            this.showAround(at);
            this.mark(this.marks, at);
        };
        return button;
    }

    /** @param {Marks} marks @param {number} inView */
    mark(marks, inView = marks.from) {
        this.marks = marks;
        if (!this.shown[inView - this.first]) this.showAround(inView);
        const ends = new Set(marks.ends);
        this.shown.forEach(({token, gap}, index) => {
            const at = this.first + index;
            gap.classList.toggle('covered', at > marks.from && at < marks.to);
            token.classList.toggle('covered', at >= marks.from && at < marks.to);
            token.classList.toggle('start', at === marks.from);
            token.classList.toggle('end', ends.has(at));
            token.classList.toggle('chosen', at === this.chosen);
        });
        bringIntoView(byId('input'), this.shown[inView - this.first].token);
    }
}

/**
 * Marks the nodes that only one of the trees has.
 * @param {TraceModel} model
 * @param {Ambiguity} ambiguity
 */
function showRivals(model, {rivals}) {
    /** @param {RivalRow} row */
    const keyOf = row => `${row.span} ${row.label}`;
    byId('rivals').replaceChildren(...rivals.map((rows, index) => {
        const others = new Set(rivals[1 - index].map(keyOf));
        return element(
            'div', '', element('h3', '', index === 0 ? 'Chosen' : 'Rival'), ...rows.map(row => {
                const text = row.token ?
                    '' :
                    '  ' + (shortLine(model.input.slice(...row.span)) || '(empty)');
                const label = element('span', row.token ? 'token' : 'rule', row.label);
                const line = element(
                    'span', others.has(keyOf(row)) ? '' : 'differs', label,
                    element('span', 'aside', text));
                return element('div', '', '  '.repeat(row.depth), line);
            }));
    }));
    if (rivals.length === 0)
        byId('rivals').append(
            element('div', 'aside', 'These derivations have no different trees to show.'));
}
