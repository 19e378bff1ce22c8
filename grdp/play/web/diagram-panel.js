// The railroad diagram of one rule.

class DiagramPanel {
    /** @param {(rule: string) => void} onLink */
    constructor(onLink) {
        this.asker = new Asker('railroad', 40);
        this.rule = '';
        this.grammar = '';
        byId('diagram-panel').onclick = event => {
            const link = /** @type {Element} */ (event.target).closest('a');
            event.preventDefault();
            // An instance of a template is shown with its arguments.
            if (link) onLink((link.textContent ?? '').replace(/\(.*/s, ''));
        };
    }

    forget() {
        this.asker.withdraw();
        this.grammar = '';
    }

    /** @param {Draft} draft @param {string} rule */
    async show({grammar, sample}, rule) {
        if (rule === this.rule && grammar === this.grammar) return;
        [this.rule, this.grammar] = [rule, grammar];
        /** @type {Reply & {svg: string} | undefined} */
        const reply = await this.asker.ask({grammar, sample, name: rule});
        if (!reply) return;
        byId('diagram-tools').textContent = rule;
        // The engine has escaped the author's text, as it does in a file of diagrams.
        byId('diagram-panel')
            .replaceChildren(
                reply.failure ??
                new DOMParser().parseFromString(reply.svg, 'image/svg+xml').documentElement);
    }
}
