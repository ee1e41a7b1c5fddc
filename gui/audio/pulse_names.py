"""Asks PulseAudio itself which devices exist.

Qt (6.8 to 6.12) does not notice when a PulseAudio device other than the default is removed. It goes on
listing it, and the server moves its streams to another, so a take would go on from the wrong microphone.
Nor does it tell when the server itself has gone, and opening a device then aborts the process.
"""

import weakref
from collections.abc import Callable
from ctypes import CDLL, CFUNCTYPE, POINTER, _Pointer, c_char_p, c_int, c_uint32, c_void_p
from time import monotonic

_NO_AUTOSPAWN = 1
_CONTEXT_READY = 4  # Lower states are on the way to it; higher ones are the end.
_SINKS_AND_SOURCES = 0x3
_EVENT_KIND, _MERE_CHANGE = 0x30, 0x10
_PATIENCE = 5.0

_OnEvent = CFUNCTYPE(None, c_void_p, c_int, c_uint32, c_void_p)
# The name is the first member of both pa_sink_info and pa_source_info.
_OnDevice = CFUNCTYPE(None, c_void_p, POINTER(c_char_p), c_int, c_void_p)

_PROTOTYPES: dict[str, tuple[type[c_void_p | c_int] | None, list[type[c_void_p | c_char_p | c_int]]]] = {
    "pa_mainloop_new": (c_void_p, []),
    "pa_mainloop_get_api": (c_void_p, [c_void_p]),
    "pa_mainloop_prepare": (c_int, [c_void_p, c_int]),
    "pa_mainloop_poll": (c_int, [c_void_p]),
    "pa_mainloop_dispatch": (c_int, [c_void_p]),
    "pa_mainloop_free": (None, [c_void_p]),
    "pa_context_new": (c_void_p, [c_void_p, c_char_p]),
    "pa_context_connect": (c_int, [c_void_p, c_char_p, c_int, c_void_p]),
    "pa_context_get_state": (c_int, [c_void_p]),
    "pa_context_set_subscribe_callback": (None, [c_void_p, c_void_p, c_void_p]),
    "pa_context_subscribe": (c_void_p, [c_void_p, c_int, c_void_p, c_void_p]),
    "pa_context_get_sink_info_list": (c_void_p, [c_void_p, c_void_p, c_void_p]),
    "pa_context_get_source_info_list": (c_void_p, [c_void_p, c_void_p, c_void_p]),
    "pa_context_disconnect": (None, [c_void_p]),
    "pa_context_unref": (None, [c_void_p]),
    "pa_operation_unref": (None, [c_void_p]),
}


class PulseNames:
    """A connection through libpulse, which QtMultimedia needs anyway. It has no thread of its own.

    Raises OSError if the library or the server is missing, or does not answer.
    """

    def __init__(self) -> None:
        self._pa = pa = CDLL("libpulse.so.0")
        for name, (result, arguments) in _PROTOTYPES.items():
            getattr(pa, name).restype, getattr(pa, name).argtypes = result, arguments
        self._loop = pa.pa_mainloop_new()
        self._context = pa.pa_context_new(pa.pa_mainloop_get_api(self._loop), b"WordWarp device list")
        if not self._context:
            pa.pa_mainloop_free(self._loop)
            raise ConnectionError("libpulse could not be set up")
        weakref.finalize(self, _disconnect, pa, self._context, self._loop)
        self._names: frozenset[str] = frozenset()
        self._arriving: set[str] = set()
        self._stale = True
        self._lists_awaited = 0
        # Kept here because libpulse holds only their addresses.
        self._on_event, self._on_device = _OnEvent(self._note_event), _OnDevice(self._note_device)

        if pa.pa_context_connect(self._context, None, _NO_AUTOSPAWN, None) < 0:
            raise ConnectionError("there is no PulseAudio server")
        self._wait_for(lambda: pa.pa_context_get_state(self._context) == _CONTEXT_READY)
        pa.pa_context_set_subscribe_callback(self._context, self._on_event, None)
        self._forget(pa.pa_context_subscribe(self._context, _SINKS_AND_SOURCES, None, None))
        self.current()
        self._wait_for(lambda: not self._lists_awaited)

    def current(self) -> frozenset[str]:
        """The sinks and sources last heard of, without waiting. ConnectionError once the server has gone."""
        while self._dispatch(wait=0):
            pass
        if self._stale and not self._lists_awaited:
            self._stale, self._arriving, self._lists_awaited = False, set(), 2
            self._forget(self._pa.pa_context_get_sink_info_list(self._context, self._on_device, None))
            self._forget(self._pa.pa_context_get_source_info_list(self._context, self._on_device, None))
            self._dispatch(wait=0)
        return self._names

    def _note_event(self, _context: int, event: int, _index: int, _data: int) -> None:
        self._stale |= event & _EVENT_KIND != _MERE_CHANGE

    def _note_device(self, _context: int, name: "_Pointer[c_char_p]", at_end: int, _data: int) -> None:
        if at_end:
            self._lists_awaited -= 1
            if not self._lists_awaited:
                self._names = frozenset(self._arriving)
        else:
            self._arriving.add(name[0].decode(errors="backslashreplace"))

    def _dispatch(self, *, wait: float) -> bool:
        self._pa.pa_mainloop_prepare(self._loop, round(wait * 1e6))
        self._pa.pa_mainloop_poll(self._loop)
        handled: int = self._pa.pa_mainloop_dispatch(self._loop)
        if handled < 0 or self._pa.pa_context_get_state(self._context) > _CONTEXT_READY:
            raise ConnectionError("the PulseAudio server has gone")
        return handled > 0

    def _wait_for(self, condition: Callable[[], bool]) -> None:
        deadline = monotonic() + _PATIENCE
        while not condition():
            if not self._dispatch(wait=0.05) and monotonic() > deadline:
                raise TimeoutError("the PulseAudio server does not answer")

    def _forget(self, operation: int | None) -> None:
        if operation:
            self._pa.pa_operation_unref(operation)


def _disconnect(pa: CDLL, context: int, loop: int) -> None:
    pa.pa_context_disconnect(context)
    pa.pa_context_unref(context)
    pa.pa_mainloop_free(loop)
