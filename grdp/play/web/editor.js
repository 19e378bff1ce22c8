// A text that can be edited, and the editor that shows one at a time.

class Sheet {
    /** @param {TextFile} file @param {number} [number] Among the files of the command line. */
    constructor({name, text}, number) {
        this.name = name;
        this.number = number;
        this.doc = new codeMirror.Doc(text);
        this.isReadOnly = false;
        this.lineEnd = '\n';
        /** Of the file that the text was read from or saved to. */
        this.version = '';
        this.saved = '';
        /** @type {any[]} */
        this.lights = [];
        /** @type {{clear: () => void}[]} */
        this.underlines = [];
        /** @type {SourceText | undefined} */
        this.known = undefined;
        this.doc.on('change', () => this.known = undefined);
        this.load(text);
    }

    /** @param {string} text */
    load(text) {
        this.lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
        const cursor = this.doc.getCursor();
        if (text !== this.text) this.replace(text);
        this.doc.setCursor(cursor, undefined, {scroll: false});
        this.saved = this.text;
    }

    /**
     * As an edit, which can be undone.
     * @param {string} text
     */
    replace(text) {
        this.doc.replaceRange(text, {line: 0, ch: 0}, {line: this.doc.lineCount(), ch: 0});
    }

    /** @returns {string} */
    get text() { return this.doc.getValue(this.lineEnd); }

    get source() { return this.known ??= new SourceText({name: this.name, text: this.text}); }

    get isUnsaved() { return this.number !== undefined && this.text !== this.saved; }

    /** @param {number} offset */
    placeAt(offset) {
        const line = this.source.lineOf(offset) - 1;
        return {line, ch: this.source.indexOf(offset) - this.source.lineStarts[line]};
    }

    /** @param {{line: number, ch: number}} place */
    offsetOf({line, ch} = this.doc.getCursor()) {
        return this.source.offsets[this.source.lineStarts[line] + ch];
    }

    /** @param {Span[]} spans */
    light(spans) {
        const work = () => {
            for (const mark of this.lights) mark.clear();
            this.lights = spans.map(
                ([begin, end]) =>
                    this.doc.markText(this.placeAt(begin), this.placeAt(end), {className: 'lit'}));
        };
        (this.doc.getEditor() ?? {operation: work}).operation(work);
    }

    /** @param {{span: Span, message: string, isError: boolean}[]} problems */
    underline(problems) {
        for (const mark of this.underlines) mark.clear();
        this.underlines = problems.flatMap(({span, message, isError}) => {
            const [from, to] = span.map(offset => this.placeAt(offset));
            const className = isError ? 'wrong' : 'doubtful';
            const mark = this.doc.getRange(from, to).trim() ?
                this.doc.markText(from, to, {className, attributes: {title: message}}) :
                this.doc.setBookmark(from, {widget: element('span', 'missing')});
            if (!isError) return [mark];
            const line = this.doc.addLineClass(from.line, 'background', 'wrong-line');
            return [
                mark, {clear: () => this.doc.removeLineClass(line, 'background', 'wrong-line')}
            ];
        });
    }
}

class Editor {
    /**
     * @param {string} id
     * @param {() => void} onEdit
     * @param {(offset: number, isCursor: boolean) => void} onPoint
     */
    constructor(id, onEdit, onPoint) {
        this.sheet = new Sheet({name: '', text: ''});
        // Tab is left to move the focus, so that the keyboard is never trapped.
        this.view = codeMirror(byId(id), {
            theme: 'grdp',
            lineNumbers: true,
            indentUnit: 4,
            smartIndent: false,
            screenReaderLabel: `The ${id}`,
            extraKeys: {'Tab': false, 'Shift-Tab': false},
        });
        /** @type {object | undefined} */
        this.overlay = undefined;
        this.view.on('change', onEdit);
        this.view.on('cursorActivity', () => {
            if (this.view.hasFocus()) onPoint(this.sheet.offsetOf(), true);
        });
        let last = '';
        byId(id).onmousemove = ({clientX: left, clientY: top, buttons, target}) => {
            if (buttons ||
                !(target instanceof Element && target.closest('.CodeMirror-line > span')))
                return;
            const place = this.view.coordsChar({left, top}, 'window');
            const ch = Math.max(0, place.ch - (place.xRel < 0 ? 1 : 0));
            if (last !== (last = `${place.line}:${ch}`))
                onPoint(this.sheet.offsetOf({line: place.line, ch}), false);
        };
        new ResizeObserver(() => this.view.refresh()).observe(byId(id));
    }

    /** @param {Sheet} sheet @param {object | null} mode */
    show(sheet, mode = null) {
        if (sheet !== this.sheet) this.view.swapDoc(sheet.doc);
        this.sheet = sheet;
        this.view.setOption('readOnly', sheet.isReadOnly);
        if (JSON.stringify(mode) !== JSON.stringify(this.view.getOption('mode')))
            this.view.setOption('mode', mode);
    }

    /** @param {object} overlay */
    colour(overlay) {
        this.view.operation(() => {
            if (this.overlay) this.view.removeOverlay(this.overlay);
            this.view.addOverlay(this.overlay = overlay);
        });
    }

    /** @param {number} offset */
    scrollTo(offset) {
        const {top, bottom} = this.view.charCoords(this.sheet.placeAt(offset), 'local');
        const view = this.view.getScrollInfo();
        if (top < view.top || bottom > view.top + view.clientHeight)
            this.view.scrollTo(null, top - view.clientHeight / 3);
    }

    /** @param {number} offset */
    goTo(offset) {
        this.scrollTo(offset);
        this.view.focus();
        this.view.setCursor(this.sheet.placeAt(offset));
    }
}
