"""Named tuples of arrays that kernels hand to each other as one pointer.

By itself numba passes each array as seven or more arguments, so that a call takes over a hundred of them.
Writing out such calls, and optimising most of it away again, would make compiling a third longer.
"""

from typing import Any, TypeVar

from numba.core import cgutils, types
from numba.core.types.containers import NamedTuple
from numba.core.typing.templates import AttributeTemplate
from numba.extending import (
    NativeValue,
    infer_getattr,
    lower_getattr_generic,
    models,
    register_model,
    typeof_impl,
    unbox,
)

Class = TypeVar("Class", bound=type)


class Reference(types.Type):
    """Points to a named tuple that lives for as long as the call from Python lasts."""

    def __init__(self, target: Any) -> None:
        self.target = target
        super().__init__(f"&{target}")

    @property
    def key(self) -> Any:
        return self.target

    @property
    def mangling_args(self) -> tuple[str, tuple[Any, ...]]:
        return self.target.instance_class.__name__, ()


def by_reference(named_tuple: Class) -> Class:
    """Kernels can then read its fields by name, but neither unpack it nor return it."""

    def type_of(value: Any, context: Any) -> Reference:
        return Reference(NamedTuple([typeof_impl(field, context) for field in value], named_tuple))

    typeof_impl.register(named_tuple, type_of)
    return named_tuple


class _Pointer(models.PrimitiveModel):  # type: ignore[misc]
    def __init__(self, manager: Any, reference: Reference) -> None:
        super().__init__(manager, reference, manager.lookup(reference.target).get_value_type().as_pointer())


class _Fields(AttributeTemplate):  # type: ignore[misc]
    key = Reference

    def generic_resolve(self, reference: Reference, name: str) -> Any:
        return dict(zip(reference.target.fields, reference.target.types, strict=True)).get(name)


def _read_field(context: Any, builder: Any, reference: Reference, pointer: Any, name: str) -> Any:
    return builder.load(cgutils.gep_inbounds(builder, pointer, 0, reference.target.fields.index(name)))


def _put_on_stack(reference: Reference, value: Any, context: Any) -> Any:
    native = context.unbox(reference.target, value)
    pointer = cgutils.alloca_once_value(context.builder, native.value)
    return NativeValue(pointer, native.is_error, native.cleanup)


register_model(Reference)(_Pointer)
infer_getattr(_Fields)
lower_getattr_generic(Reference)(_read_field)
unbox(Reference)(_put_on_stack)
