# The tag after each @ of TinyTapeout/tt-gds-action must be that of the shuttle which you submit to.
name: gds
on: [push, workflow_dispatch]
jobs:
  gds:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v6
      - {uses: TinyTapeout/tt-gds-action@SHUTTLE, with: {pdk: sky130A}}
  precheck:
    needs: gds
    runs-on: ubuntu-24.04
    steps: [uses: TinyTapeout/tt-gds-action/precheck@SHUTTLE]
  gl_test:
    needs: gds
    runs-on: ubuntu-24.04
    steps: [uses: actions/checkout@v6, uses: TinyTapeout/tt-gds-action/gl_test@SHUTTLE]
  docs:
    runs-on: ubuntu-24.04
    steps: [uses: actions/checkout@v6, uses: TinyTapeout/tt-gds-action/docs@SHUTTLE]
