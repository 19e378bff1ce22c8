// The trace page's panes for the grammar and the input, with numbered lines.

/**
 * Scrolls the pane only if the target is out of sight.
 * @param {Element} pane
 * @param {Element} target
 */
function bringIntoView(pane, target) {
    const [outer, inner] = [pane.getBoundingClientRect(), target.getClientRects()[0]];
    if (inner && (inner.top < outer.top + 10 || inner.bottom > outer.bottom - 10))
        pane.scrollTop += inner.top - outer.top - outer.height / 2;
    if (inner && (inner.left < outer.left || inner.left > outer.right - 60))
        pane.scrollLeft += inner.left - outer.left - outer.width / 2;
}

/** Fills a pane with an element for each line. The numbers are no part of its text. */
class LineWriter {
    /** @param {HTMLElement} pane @param {number} number Of the first line. */
    constructor(pane, number) {
        this.pane = pane;
        this.number = number;
        this.line = this.newLine();
    }

    newLine() {
        const line = this.pane.appendChild(element('div', 'line'));
        line.dataset.line = String(this.number++);
        return line;
    }

    /**
     * Returns the text's elements: one for each line that it touches, and at least one.
     * @param {string} text
     */
    write(text, tag = 'span', className = '') {
        return text.split(/(?<=\n|\r(?!\n))/).map(piece => {
            const made = this.line.appendChild(element(tag, className, piece));
            if (/[\r\n]$/.test(piece)) this.line = this.newLine();
            return made;
        });
    }
}

class GrammarPane {
    /** @param {TextFile[]} files */
    constructor(files) { this.files = files.map(file => new SourceText(file)); }

    /** @param {Extent} extent */
    mark({file, span: [begin, end]}) {
        const [source, pane] = [this.files[file], byId('grammar')];
        const top = pane.scrollTop;
        byId('grammar-name').textContent = source.name;
        pane.replaceChildren();
        const lines = new LineWriter(pane, 1);
        lines.write(source.slice(0, begin));
        const [mark] = lines.write(source.slice(begin, end), 'mark');
        lines.write(source.slice(end, source.bytes));
        pane.scrollTop = top;
        bringIntoView(pane, mark);
    }
}

/** @typedef {{from: number, to: number, ends: number[], chosen?: number}} Marks */

/** Holds elements for only a window of the tokens, so that a long input stays quick. */
class InputPane {
    static windowSize = 1500;

    /** @param {TraceModel} model @param {(at: number) => void} onChoose */
    constructor(model, onChoose) {
        this.model = model;
        this.first = 0;
        /** @type {Marks} */
        this.marks = {from: 0, to: 0, ends: []};
        /** @type {{token: HTMLElement[], gap: HTMLElement[]}[]} */
        this.shown = [];
        byId('input-name').textContent = model.input.name;
        byId('input').onclick = event => {
            const at = /** @type {HTMLElement} */ (event.target).dataset.at;
            if (at !== undefined) onChoose(Number(at));
        };
    }

    /** @param {number} middle */
    showAround(middle) {
        const {model} = this;
        const {input, tokenCount} = model;
        this.first = Math.max(0, middle - InputPane.windowSize / 2);
        const last = Math.min(tokenCount, this.first + InputPane.windowSize);
        const pane = byId('input');
        pane.replaceChildren(this.first > 0 ? this.moveButton('Earlier tokens', this.first) : '');
        let offset = this.first > 0 ? model.tokenSpan(this.first - 1)[1] : 0;
        const lines = new LineWriter(pane, input.lineOf(offset));
        this.shown = [];
        for (let at = this.first; at <= last; ++at) {
            const [begin, end] = model.tokenSpan(at);
            const gap = lines.write(input.slice(offset, begin));
            const token = lines.write(input.slice(Math.max(offset, begin), end));
            offset = Math.max(offset, end);
            for (const piece of token) {
                piece.dataset.at = String(at);
                piece.classList.toggle('last', at === tokenCount && begin === end);
                piece.classList.toggle('error', model.data.errorAt === at);
            }
            this.shown.push({token, gap});
        }
        if (last < tokenCount) {
            pane.append(this.moveButton('Later tokens', last));
        } else {
            lines.write(input.slice(offset, input.bytes).slice(0, 20000), 'span', 'unread');
        }
    }

    /** @param {string} label @param {number} at */
    moveButton(label, at) {
        return button('', label, () => {
            this.showAround(at);
            this.mark(this.marks, at);
        });
    }

    /** @param {Marks} marks @param {number} inView */
    mark(marks, inView = marks.from) {
        this.marks = marks;
        if (!this.shown[inView - this.first]) this.showAround(inView);
        const ends = new Set(marks.ends);
        this.shown.forEach(({token, gap}, index) => {
            const at = this.first + index;
            for (const {classList} of gap)
                classList.toggle('covered', at > marks.from && at < marks.to);
            for (const {classList} of token) {
                classList.toggle('covered', at >= marks.from && at < marks.to);
                classList.toggle('chosen', at === marks.chosen);
            }
            token[0].classList.toggle('start', at === marks.from);
            token[0].classList.toggle('end', ends.has(at));
        });
        bringIntoView(byId('input'), this.shown[inView - this.first].token[0]);
    }
}
