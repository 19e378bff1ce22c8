// Talking to the server.

/**
 * @typedef {{message: string, file?: string, line?: number, column?: number}} Remark
 * @typedef {Required<Remark> & {severity: string, name: string, notes: Remark[]} & Cures}
 * Diagnostic
 * @typedef {{remedies?: Remedy[]}} Cures
 * @typedef {{failure?: string, faults?: Diagnostic[]}} Reply With `faults` for a faulty grammar.
 * @typedef {{grammar: string, input?: string, sample?: string}} Draft
 */

/**
 * Any trouble comes as the reply's `failure`.
 * @param {string} name
 * @param {object} question
 * @param {AbortSignal} [signal]
 * @returns {Promise<any>}
 */
async function post(name, question, signal) {
    try {
        const response = await fetch(`api/${name}${location.search}`, {
            method: 'POST',
            headers: {'Content-Type': 'application/json'},
            body: JSON.stringify(question),
            signal
        });
        return response.ok ? await response.json() : {failure: await response.text()};
    } catch {
        return {failure: 'grdp play no longer answers; copy any text that is not saved'};
    }
}

/** Has at most one question open. To withdraw one closes its connection, which ends its work. */
class Asker {
    /** @param {string} name @param {number} patience Milliseconds to wait for a further edit. */
    constructor(name, patience = 0) {
        this.name = name;
        this.patience = patience;
        this.open = new AbortController();
    }

    withdraw() { this.open.abort(); }

    /**
     * Gives nothing if the question has been withdrawn.
     * @param {object} question
     */
    async ask(question) {
        this.withdraw();
        const {signal} = this.open = new AbortController();
        if (this.patience > 0) await new Promise(resume => setTimeout(resume, this.patience));
        const reply = await post(this.name, question, signal);
        return signal.aborted ? undefined : reply;
    }
}

/** @param {string} name @param {string} text */
function download(name, text) {
    const link = document.createElement('a');
    link.href = URL.createObjectURL(new Blob([text], {type: 'application/octet-stream'}));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** @param {string} text */
function notify(text, isFailure = false) {
    byId('notice').textContent = text;
    byId('notice').classList.toggle('failed', isFailure);
}
