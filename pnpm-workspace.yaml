packages:
  - packages/*
  - tools/*
engineStrict: true
updateNotifier: false
