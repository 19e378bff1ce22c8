// Pointing at a node, at its text or at its alternate lights the other two.

class Pointing {
    static mostLights = 300;

    /** @param {Playground} page */
    constructor(page) { this.page = page; }

    /** The tree, if it is of the texts as they are. */
    get tree() { return this.page.parsed?.tree && this.page.syntax.tree; }

    /**
     * An editor that has the pointer or the cursor is not scrolled.
     * @param {Extent | undefined} extent
     * @param {Span[]} spans
     * @param {{from?: Editor, isChosen?: boolean}} how
     */
    light(extent, spans, {from, isChosen = true} = {}) {
        const {grammar, input, documents: {grammarFiles}, parsed} = this.page;
        if (!parsed) return;
        const sheet = extent && grammarFiles[extent.file];
        if (sheet && isChosen) this.page.showGrammarFile(sheet);
        for (const other of grammarFiles)
            other.light(extent && other === sheet ? [extent.span] : []);
        input.sheet.light(spans);
        if (extent && sheet === grammar.sheet && from !== grammar) grammar.scrollTo(extent.span[0]);
        if (spans.length === 1 && from !== input) input.scrollTo(spans[0][0]);
        if (extent && isChosen) this.showDiagram(extent.file, extent.span[0]);
    }

    /** @param {number} id @param {boolean} isChosen @param {Editor} [from] */
    atNode(id, isChosen, from) {
        const {tree} = this;
        if (tree) this.light(tree.alternateOf(id), [tree.spanOf(id)], {from, isChosen});
    }

    /** @param {number} offset @param {boolean} isCursor */
    atInput(offset, isCursor) {
        const id = this.tree?.nodeAt(offset);
        if (id === undefined) return;
        this.page.syntax.select(id);
        this.atNode(id, isCursor, this.page.input);
    }

    /** @param {number} offset @param {boolean} isCursor */
    atGrammar(offset, isCursor) {
        const {tree, page: {grammar, documents, syntax}} = this;
        const file = documents.grammarFiles.indexOf(grammar.sheet);
        if (isCursor) this.showDiagram(file, offset);
        if (!tree) return;
        const ids = tree.nodesMadeAt(file, offset, this.ruleAt(file, offset)?.span);
        const top =
            this.page.input.sheet.offsetOf({line: this.page.input.view.getViewport().from, ch: 0});
        const first = firstWhere(ids.length, i => tree.begin[ids[i]] >= top);
        const near =
            ids.slice(Math.max(0, first - Pointing.mostLights), first + Pointing.mostLights);
        const alternates = new Set(ids.map(id => tree.alternateOf(id)?.span[0]));
        if (ids.length > 0) syntax.select(ids[Math.min(first, ids.length - 1)]);
        syntax.light(ids);
        this.light(
            alternates.size === 1 ? tree.alternateOf(ids[0]) : undefined,
            near.map(id => tree.spanOf(id)), {from: grammar, isChosen: false});
    }

    /** @param {number} file @param {number} offset */
    ruleAt(file, offset) {
        return this.page.parsed?.rules.find(
            rule => rule.file === file && rule.span[0] <= offset && offset <= rule.span[1]);
    }

    /**
     * Of the rule at a place; where there is none, of the one that is shown.
     * @param {number} file
     * @param {number} offset
     */
    showDiagram(file, offset) {
        const {parsed, diagram} = this.page;
        const rule = this.ruleAt(file, offset) ??
            parsed?.rules.find(({name}) => name === diagram.rule) ?? parsed?.rules[0];
        if (rule) diagram.show(this.page.draft(), rule.name);
    }
}
