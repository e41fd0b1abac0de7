---- MODULE Variants ----
\* Tagged unions. A variant is a record with one field, whose name is the tag.

\* The payload of a variant that carries nothing.
UNIT == "U_OF_UNIT"

Variant(__tagName, __value) == [__tag \in {__tagName} |-> __value]

VariantTag(__variant) == CHOOSE __tag \in DOMAIN __variant : TRUE

\* The payload; undefined if the variant has another tag.
VariantGetUnsafe(__tagName, __variant) == __variant[__tagName]

VariantGetOrElse(__tagName, __variant, __defaultValue) ==
    IF __tagName \in DOMAIN __variant THEN VariantGetUnsafe(__tagName, __variant) ELSE __defaultValue

\* The payloads of the variants in __S that have this tag.
VariantFilter(__tagName, __S) ==
    {VariantGetUnsafe(__tagName, __v) : __v \in {__w \in __S : __tagName \in DOMAIN __w}}
====
