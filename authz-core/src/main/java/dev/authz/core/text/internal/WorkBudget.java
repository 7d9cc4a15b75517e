package dev.authz.core.text.internal;

import java.util.function.IntConsumer;

/** Bounds the work of one analysis, since deciding what patterns cover can take exponential time. */
public final class WorkBudget implements IntConsumer {
    private static final int PER_QUESTION = 2_000_000;
    private static final long BASE = 20_000_000;
    private static final int PER_PATTERN = 1_000;

    /** The question at hand cannot be answered, so nothing may be claimed about it. */
    public static final class Exhausted extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Exhausted() {
            super(null, null, false, false);
        }
    }

    private long left;
    private long leftForQuestion;

    public WorkBudget(int patterns) {
        this.left = BASE + (long) PER_PATTERN * patterns;
    }

    /** For one long question. */
    public static WorkBudget ofSteps(long steps) {
        WorkBudget budget = new WorkBudget(0);
        budget.leftForQuestion = steps;
        return budget;
    }

    /** Starts a question. A cheap one can still be answered after dear ones have used up the total. */
    public void startQuestion() {
        leftForQuestion = Math.max(PER_PATTERN, Math.min(left, PER_QUESTION));
    }

    @Override
    public void accept(int steps) {
        left -= steps;
        leftForQuestion -= steps;
        if (leftForQuestion < 0) {
            throw new Exhausted();
        }
    }
}
