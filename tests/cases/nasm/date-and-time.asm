; What holds of the clock's macros at any time.
%strlen DATE_LENGTH __DATE__
%strlen TIME_LENGTH __?UTC_TIME?__
%substr DATE_MARK __DATE__ 5
%substr TIME_MARK __TIME__ 3
        db DATE_LENGTH, TIME_LENGTH, DATE_MARK, TIME_MARK
        db __DATE_NUM__ >= 19700101, __TIME_NUM__ < 240000, __POSIX_TIME__ >= 0
