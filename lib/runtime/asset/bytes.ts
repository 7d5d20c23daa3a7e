export function bytesOfBase64(base64: string): Uint8Array {
  var text = atob(base64);
  var bytes = new Uint8Array(text.length);
  for (var index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}
