<?xml version="1.0" encoding="UTF-8"?>
<testsuites>
<testsuite tests="5" failures="4" errors="0" time="0.006" name="./program">
  <properties><property name="malloc9-sweep-version" value="1"/></properties>
  <testcase classname="./program" name="no failure injected"/>
  <testcase classname="./program" name="fail main program.c:88: panic">
    <failure type="panic" message="not malloc(100, M_DEVBUF, M_NOWAIT) != NULL">malloc9: panic: not malloc(100, M_DEVBUF, M_NOWAIT) != NULL&#10;    called     main program.c:88&#10;    failed     main program.c:88 (2 runs)&#10;    replay     env MALLOC9_OPTIONS=replay=once:1 ./program&#10;</failure>
  </testcase>
  <testcase classname="./program" name="fail attach program.c:37: panic">
    <failure type="panic" message="not pool_get(&#38;pool, PR_NOWAIT) != NULL">malloc9: panic: not pool_get(&#38;pool, PR_NOWAIT) != NULL&#10;    called     attach program.c:37&#10;    failed     attach program.c:37 (2 runs)&#10;    replay     env MALLOC9_OPTIONS=replay=once:2 ./program&#10;</failure>
  </testcase>
  <testcase classname="./program" name="fail attach program.c:39: panic">
    <failure type="panic" message="not hashinit(8, M_TEMP, M_NOWAIT, &#38;mask) != NULL">malloc9: panic: not hashinit(8, M_TEMP, M_NOWAIT, &#38;mask) != NULL&#10;    called     attach program.c:39&#10;    failed     attach program.c:39 (2 runs)&#10;    replay     env MALLOC9_OPTIONS=replay=once:3 ./program&#10;</failure>
  </testcase>
  <testcase classname="./program" name="fail main program.c:91: panic">
    <failure type="panic" message="not malloc(200, M_DEVBUF, M_NOWAIT) != NULL">malloc9: panic: not malloc(200, M_DEVBUF, M_NOWAIT) != NULL&#10;    called     main program.c:91&#10;    failed     main program.c:91 (2 runs)&#10;    replay     env MALLOC9_OPTIONS=replay=once:4 ./program&#10;</failure>
  </testcase>
</testsuite>
</testsuites>
