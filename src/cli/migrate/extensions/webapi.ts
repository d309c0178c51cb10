import type { Steps } from "./steps";

const sending = (ending: string): string =>
  `/^(?:I )?send a "?(?<method>[A-Z]+)"? request to "(?<url>[^"]+)"${ending}$/`;

/** The RestApiContexts of Ubirak and of the Code Review Videos course keep these names. */
export const WEBAPI_STEPS: Steps = {
  iAmAuthenticatingAs:
    '/^I am authenticating as "(?<user>[^"]*)" with "(?<password>[^"]*)" password$/',
  iSetHeaderWithValue: '/^I set header "(?<name>[^"]*)" with value "(?<value>[^"]*)"$/',
  iSendARequest: sending(""),
  iSendARequestWithValues: sending(" with values:"),
  iSendARequestWithBody: sending(" with body:"),
  iSendARequestWithFormData: sending(" with form data:"),
  theResponseCodeShouldBe: "/^(?:the )?response code should be (?<code>\\d+)$/",
  theResponseShouldContain: '/^(?:the )?response should contain "(?<text>[^"]*)"$/',
  theResponseShouldNotContain: '/^(?:the )?response should not contain "(?<text>[^"]*)"$/',
  theResponseShouldContainJson: "/^(?:the )?response should contain json:$/",
  printResponse: "print response",
};
