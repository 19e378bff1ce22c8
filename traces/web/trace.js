// The trace page: links its panes, and opens them at the place that matters.

/**
 * @typedef {Findings & {
 *     grammar: TextFile[], input: TextFile, trace: TraceData, explanation: Explanation | null
 * }} PageData
 */

class TracePage {
    /** @param {PageData} data */
    constructor(data) {
        this.data = data;
        this.model = new TraceModel(data.trace, new SourceText(data.input), data.error?.span);
        this.grammar = new GrammarPane(data.grammar);
        this.view = new TraceView((node, to) => {
            const ends = node.site.kind === 'token' ? [] : node.ends ?? [];
            this.grammar.mark(node.site);
            this.input.mark({from: node.at, to, ends, chosen: this.view.chosen});
        });
        this.input = new InputPane(this.model, at => this.view.chooseToken(at));
        document.onkeydown = event => handleKey(event, this.view.keys());
        this.showHeader();
        this.view.show(this.model);
        showAmbiguities(this.model.input, data, ambiguity => this.showAmbiguity(ambiguity));
        byId('why').hidden = !data.explanation;
        if (data.explanation) {
            showExplanation(
                data.explanation, this.grammar.files, this.model.input, (extent, span) => {
                    if (extent) this.grammar.mark(extent);
                    if (span) this.markSpan(span);
                });
        }
        this.open();
        byId('tree').focus();
    }

    open() {
        const {trace: {focus, errorAt}, ambiguities, explanation} = this.data;
        this.view.select(this.model.opening());
        if (focus?.reason === 'asked') return;
        const rule = explanation?.open.at(-1);
        const failure =
            rule && this.model.failureIn(rule.rule, `${rule.read.line}:${rule.read.column}`);
        if (failure) this.view.select(failure);
        // A trace that stops early may have no node near the error.
        if (errorAt !== undefined) this.input.mark(this.input.marks, errorAt);
        const place = explanation && placeOfError(explanation, this.grammar.files);
        if (place) this.grammar.mark(place);
        if (ambiguities.length > 0) this.showAmbiguity(ambiguities[0]);
    }

    showHeader() {
        const {error, ambiguousPlaces: places, trace: {capped, focus}} = this.data;
        showVerdict(byId('verdict'), this.data);
        byId('message').textContent = error ? `${error.line}:${error.column}: ${error.message}` :
                                              counted(this.model.tokenCount, 'token') +
                (places > 0 ? `, with several readings in ${counted(places, 'place')}` : '');
        if (capped)
            byId('message').append(element(
                'span', 'failed',
                ' — the trace stops early: raise --max-nodes, or narrow it with --rule or --max-depth.'));
        if (focus) {
            byId('focus').textContent = focus.reason === 'top' ?
                'the top levels; choose a place with --around' :
                `around ${focus.line}:${focus.column}; the calls before and after are folded`;
        }
    }

    /** @param {Span} span */
    markSpan(span) {
        const [from, to] = span.map(offset => this.model.positionOf(offset));
        this.input.mark({from, to, ends: []});
        return [from, to];
    }

    /** @param {Ambiguity} ambiguity */
    showAmbiguity({span, choice}) {
        const [from, to] = this.markSpan(span);
        this.view.select(this.model.callAround(choice?.rule, from, to), false);
        this.grammar.mark(choice ?? this.view.selected.site);
    }
}

new TracePage(JSON.parse(byId('data').textContent ?? ''));
