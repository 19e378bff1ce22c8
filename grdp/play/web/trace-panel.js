// The trace, which is fetched a few thousand nodes at a time as it is unfolded.

class TracePanel {
    /**
     * @param {(extent: Extent, span: Span) => void} onSelect
     * @param {() => number} cursor Its offset in the input.
     */
    constructor(onSelect, cursor) {
        /** @type {TraceView} */
        this.view = new TraceView(
            (node, to) => onSelect(node.site, this.view.model.spanOf(node.at, to)),
            node => this.unfold(node));
        this.tracer = new Asker('trace', 50);
        this.unfolder = new Asker('trace');
        this.modeMenu = /** @type {HTMLSelectElement} */ (byId('trace-mode'));
        /** @type {{draft: Draft, input: SourceText, errorSpan?: Span} | undefined} */
        this.subject = undefined;
        /** @type {number | undefined} */
        this.around = undefined;
        this.isFetched = false;
        this.modeMenu.onchange = () => this.fetch(this.around);
        byId('trace-here').onclick = () => this.fetch(cursor());
        byId('trace-panel').onkeydown = event => {
            if (this.view.selected) handleKey(event, this.view.keys());
        };
        for (const one of Array.from(byId('trace-tools').querySelectorAll('button'))) {
            const {format} = one.dataset;
            if (format) one.onclick = () => this.download(format);
        }
    }

    withdraw() {
        this.tracer.withdraw();
        this.unfolder.withdraw();
        this.subject = undefined;
        this.isFetched = false;
    }

    /** @param {Draft} draft @param {SourceText} input @param {Span} [errorSpan] */
    follow(draft, input, errorSpan) {
        this.subject = {draft, input, errorSpan};
        this.fetchIfSeen();
    }

    fetchIfSeen() {
        if (!this.isFetched && !byId('trace-panel').hidden) this.fetch(undefined);
    }

    /** @param {object} more */
    question(more) { return {...this.subject?.draft, mode: this.modeMenu.value, ...more}; }

    /** @param {Reply | undefined} reply */
    isGood(reply) {
        if (!reply) return false;
        byId('trace-problem').textContent = reply.failure ?? '';
        return byId('trace-problem').hidden = !reply.failure;
    }

    /** @param {number | undefined} around */
    async fetch(around) {
        const {subject, view} = this;
        if (!subject) return;
        this.around = around;
        this.isFetched = true;
        this.unfolder.withdraw();
        byId('tree').setAttribute('aria-busy', 'true');
        const reply = await this.tracer.ask(this.question({around}));
        if (reply) byId('tree').setAttribute('aria-busy', 'false');
        if (!this.isGood(reply)) return;
        this.unfolder.withdraw();
        view.show(new TraceModel(reply, subject.input, subject.errorSpan));
        view.select(view.model.opening(), around !== undefined);
    }

    /**
     * What a gap hides is reached by moving the focus there.
     * @param {TraceNode} node
     */
    async unfold(node) {
        const {model} = this.view;
        if (!this.subject) return;
        if (node.site.kind === 'gap') return this.fetch(model.tokenSpan(node.at)[0]);
        const reply = await this.unfolder.ask(this.question({rule: node.site.rule, at: node.at}));
        if (this.isGood(reply) && model === this.view.model) this.view.graft(node, reply);
    }

    /** @param {string} format */
    async download(format) {
        if (!this.subject) return;
        notify('Drawing…');
        const hideFailures = this.view.hideBox.checked;
        const {failure, text} =
            await post('picture', this.question({format, hideFailures, around: this.around}));
        notify(failure ?? '', true);
        if (!failure) download(`trace.${format}`, text);
    }
}
