<!DOCTYPE html>
<html><body>mov ax, 1</body></html>
