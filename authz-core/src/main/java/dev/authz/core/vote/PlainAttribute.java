package dev.authz.core.vote;

record PlainAttribute(String text) implements ConfigAttribute {
    @Override
    public String getAttribute() {
        return text;
    }

    @Override
    public String toString() {
        return text;
    }
}
