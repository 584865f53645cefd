package check;

import java.util.List;

/** A way of calling the methods: first a constructor, and then methods on the code it made. */
enum Operation {
    BUILD("build", "makes_an_optimal_code", Method.FROM_COUNTS, Method.SAVE),
    LOAD("load", "keeps_the_code", Method.LOAD, Method.SAVE),
    TRANSLATE("translate", "restores_the_text", Method.LOAD, Method.TRANSLATE),
    REUSE("reuse", "keeps_a_built_code_working",
            Method.FROM_COUNTS, Method.SAVE, Method.TRANSLATE, Method.TRANSLATE, Method.SAVE);

    final String label;
    final String behaviour;
    final List<Method> calls;

    Operation(String label, String behaviour, Method... calls) {
        this.label = label;
        this.behaviour = behaviour;
        this.calls = List.of(calls);
    }

    boolean builds() {
        return calls.contains(Method.FROM_COUNTS);
    }

    boolean translates() {
        return calls.contains(Method.TRANSLATE);
    }
}
