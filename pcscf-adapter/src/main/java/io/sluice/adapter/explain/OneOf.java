package io.sluice.adapter.explain;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Marks a string in a response that is one of a fixed set of words, which the OpenAPI description then lists. */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.RECORD_COMPONENT)
public @interface OneOf {
    /** The enum whose labels the words are. */
    Class<? extends Enum<?>>[] value() default {};

    /** The words themselves, where they are not an enum's labels. */
    String[] words() default {};
}
