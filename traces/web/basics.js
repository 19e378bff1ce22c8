// What every pane needs. Users' text only ever becomes text nodes.

/**
 * @typedef {[number, number]} Span Offsets into UTF-8.
 * @typedef {{name: string, text: string}} TextFile
 * @typedef {{file: number, span: Span}} Extent A span in one of the grammar's files.
 */

/** @param {string} id */
function byId(id) { return /** @type {HTMLElement} */ (document.getElementById(id)); }

/** @param {string} tag @param {string} className @param {...(Node | string)} children */
function element(tag, className, ...children) {
    const made = document.createElement(tag);
    if (className) made.className = className;
    made.append(...children);
    return made;
}

/** @param {string} className @param {string} label @param {() => void} action */
function button(className, label, action) {
    const made = element('button', className, label);
    made.onclick = action;
    return made;
}

/** @param {number} count @param {string} noun */
function counted(count, noun) {
    return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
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

/** Reads what PackedNumbers in page_data.hpp writes. */
class NumberReader {
    /** @param {string} digits */
    constructor(digits) {
        this.digits = digits;
        this.index = 0;
    }

    get isDone() { return this.index >= this.digits.length; }

    next() {
        for (let number = 0, weight = 1;; weight *= 32) {
            const digit = this.digits.charCodeAt(this.index++);
            if (!(digit < 93)) return number + (digit - 93) * weight;
            number += (digit - 35) * weight;
        }
    }

    difference() {
        const number = this.next();
        return number % 2 === 0 ? number / 2 : -(number + 1) / 2;
    }
}

/** A text that is addressed as the engine does it: by bytes, or by lines and code points. */
class SourceText {
    /** @param {TextFile} file */
    constructor({name, text}) {
        this.name = name;
        this.text = text;
        /** By index into the string. */
        this.offsets = new Uint32Array(text.length + 1);
        /** Likewise, the code points before it. */
        this.points = new Uint32Array(text.length + 1);
        this.lineStarts = [0];
        for (let i = 0; i < text.length; ++i) {
            const unit = text.charCodeAt(i);
            // Each half of a surrogate pair stands for two bytes.
            const bytes = unit < 0x80 ? 1 : unit < 0x800 || unit >> 11 === 0x1B ? 2 : 3;
            this.offsets[i + 1] = this.offsets[i] + bytes;
            this.points[i + 1] = this.points[i] + (unit >> 10 === 0x36 ? 0 : 1);
            if (unit === 10 || (unit === 13 && text[i + 1] !== '\n')) this.lineStarts.push(i + 1);
        }
        this.bytes = this.offsets[text.length];
    }

    /** @param {number} offset */
    indexOf(offset) { return firstWhere(this.text.length, i => this.offsets[i] >= offset); }

    /** @param {number} begin @param {number} end */
    slice(begin, end) { return this.text.slice(this.indexOf(begin), this.indexOf(end)); }

    /**
     * From 1.
     * @param {number} offset
     */
    lineOf(offset) {
        return firstWhere(this.lineStarts.length, i => this.offsets[this.lineStarts[i]] > offset);
    }

    /**
     * As "line:column".
     * @param {number} offset
     */
    placeOf(offset) {
        const line = this.lineOf(offset);
        const before = this.points[this.indexOf(offset)] - this.points[this.lineStarts[line - 1]];
        return `${line}:${before + 1}`;
    }

    /** @param {number} line @param {number} column */
    offsetAt(line, column) {
        const wanted = this.points[this.lineStarts[line - 1] ?? this.text.length] + column - 1;
        return this.offsets[firstWhere(this.text.length, i => this.points[i] >= wanted)];
    }

    /**
     * The word at a place, or else the one character there.
     * @param {number} line
     * @param {number} column
     * @returns {Span}
     */
    wordAt(line, column) {
        const begin = this.offsetAt(line, column);
        const index = this.indexOf(begin);
        const word = /^(?:[\p{L}\p{N}_]+|'[^'\n]+'|\S)?/u.exec(this.text.slice(index, index + 80));
        return [begin, this.offsets[index + (word?.[0].length ?? 0)]];
    }
}
