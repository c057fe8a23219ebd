// A lesson, from the teacher's side and a student's.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { it } from 'node:test';

const HOSTILE = '<img src=x onerror=alert(1)>';

function isFilled(name) {
  const tile = [...document.querySelectorAll('.tile')].find((t) => t.textContent.includes(name));
  const canvas = tile.querySelector('canvas');
  const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
  let count = 0;
  for (let green = 1; green < data.length; green += 4) {
    count += data[green] > 64 ? 1 : 0;
  }
  return count > canvas.width * canvas.height / 5;
}

async function assertAllText(tab) {
  await tab.see(HOSTILE);
  assert.equal(await tab.page.locator('img[src="x"], [onerror]').count(), 0);
}

export function classTests(browser, server) {
  it('runs a lesson from the wall, where hostile names and screens stay text', async () => {
    const [teacher, student, first] = await Promise.all([
      browser.open(), browser.open(),
      server.addUser('ada', '--role', 'teacher', '--full-name', HOSTILE),
    ]);
    await teacher.logInFirst('ada', first);
    await teacher.click('New class');
    await teacher.fill('Name of the class', HOSTILE);
    await teacher.fill('Paste the class list', `Name,Login\nSam Smit,sam\nEve ${HOSTILE},eve\n`);
    await teacher.click('Read the list');
    await teacher.click('Enrol them');
    const list = (await teacher.download('Download the list')).bytes.toString();
    await assertAllText(teacher);
    await teacher.click('Close');
    await student.logInFirst('sam', /"sam","([^"]+)"/.exec(list)[1]);
    await student.screenShows('A>');
    await teacher.see('1 of 2 on');

    assert.equal(await teacher.page.evaluate(isFilled, 'Sam'), false);
    await student.enter(`BASIC\nSCREEN 2:LINE (0,0)-(511,60),,BF:PRINT "${HOSTILE}"\n`);
    await teacher.until(isFilled, 'Sam');
    assert.equal(await teacher.page.evaluate(isFilled, 'Eve'), false);

    await student.click('Raise your hand');
    await teacher.see('Hand 1');
    await teacher.click('Next hand');
    await student.see('Your teacher is watching.');
    await teacher.screenShows(HOSTILE);
    await teacher.click('Take the keyboard');
    await teacher.see('Give the keyboard back');
    await student.see('Your teacher has your keyboard.');
    await teacher.page.keyboard.insertText('SYSTEM\nDIR B:\n');
    await student.screenShows('A>DIR B:');
    await teacher.click('The wall');

    await teacher.click('Message');
    await teacher.fill('Message', `Read ${HOSTILE}`);
    await teacher.click('Send');
    await student.see(`Read ${HOSTILE}`);
    await assertAllText(student);
    await student.click('Got it');

    await teacher.click('Freeze');
    await student.see('Frozen by your teacher.');
    await teacher.click('Thaw');
    await teacher.click('Show…');
    await teacher.page.locator('dialog select').selectOption({ label: `Eve ${HOSTILE}` });
    await teacher.click(/^Show$/);
    await student.see('Your teacher is showing this.');
    await teacher.click('Stop showing');

    await teacher.click('Lesson');
    await teacher.click('Go ahead');
    await teacher.see('Snapshot taken: 2 students');
    await teacher.drop('task.txt', 'Add them up\r\n');
    await teacher.click(/^Hand out$/);
    await teacher.see('Handed out: 2 students');
    await student.enter('TYPE TASK.TXT\n');
    await student.screenShows('Add them up');

    await teacher.click('Collect');
    await teacher.fill(/^Files/, '*.TXT');
    const { path } = await teacher.download(/^Collect$/);
    assert.match(execFileSync('unzip', ['-p', path, 'eve/TASK.TXT']).toString(), /^Add them up/);

    await teacher.click('Lesson');
    await teacher.click('Go ahead');
    await student.screenShows('Add them up', false);

    await teacher.drop('no name for a disk', 'x');
    await teacher.click(/^Hand out$/);
    await teacher.see('Everyone');
    await teacher.click('Close');

    await teacher.click('Sam Smit');
    await teacher.see('Take the keyboard');
    await teacher.click('Students');
    await teacher.click('Remove from the class');
    await teacher.click(/^Remove$/);
    await teacher.until(() => !document.querySelector('dialog'));
    await teacher.see('0 of 1 on');

    await teacher.click('Students');
    await teacher.click('Delete the class');
    await teacher.click(/^Delete$/);
    await teacher.see('New class');
  });
}
