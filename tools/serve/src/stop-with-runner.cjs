// Loaded into a served app. The channel to the runner closes when the runner asks the app to stop,
// and also when the runner is killed, so an app never outlives it and keeps its port.
process.once('disconnect', () => {
  const isHandled = process.emit('SIGTERM', 'SIGTERM');
  if (!isHandled) process.exit();
});
process.channel?.unref();
