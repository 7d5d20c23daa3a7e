// `webpack/hot/emitter`: a server's client emits `webpackHotUpdate` with the new hash on it.
type Listener = (...values: unknown[]) => void;

var listeners: Record<string, Listener[] | undefined> = Object.create(null);

var emitter = {
  on: function (event: string, listener: Listener) {
    listeners[event] = (listeners[event] || []).concat(listener);
    return emitter;
  },
  off: function (event: string, listener: Listener) {
    listeners[event] = (listeners[event] || []).filter(function (other) {
      return other !== listener;
    });
    return emitter;
  },
  once: function (event: string, listener: Listener) {
    emitter.on(event, function first() {
      emitter.off(event, first);
      listener.apply(emitter, [].slice.call(arguments));
    });
    return emitter;
  },
  addListener: function (event: string, listener: Listener) {
    return emitter.on(event, listener);
  },
  removeListener: function (event: string, listener: Listener) {
    return emitter.off(event, listener);
  },
  emit: function (event: string): boolean {
    var values = [].slice.call(arguments, 1);
    var current = listeners[event] || [];
    current.forEach(function (listener) {
      listener.apply(emitter, values);
    });
    return current.length > 0;
  },
};

export = emitter;
